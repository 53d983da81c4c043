<linker>
  <!-- The executable and the assemblies read one file instead. -->
  <assembly fullname="LapackPseudo.Plotting">
    <resource name="DejaVuSans.ttf" action="remove" />
  </assembly>
</linker>
