<Directives>
  <!-- The generic methods that PureHDF reaches by reflection when Mat73 reads bytes and strings, which is all that it reads. -->
  <Application>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.Byte, System.Private.CoreLib" /></Method>
        <Method Name="IsReferenceOrContainsReferences"><GenericArgument Name="System.String, System.Private.CoreLib" /></Method>
      </Type>
    </Assembly>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory"><GenericArgument Name="System.Byte, System.Private.CoreLib" /></Method>
      </Type>
    </Assembly>
  </Application>
</Directives>
