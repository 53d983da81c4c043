using System;
using LapackPseudo;
using LapackPseudo.Formats;
using LapackPseudo.Plotting;

// OpenBLAS comes first, or the stand-in for MKL would bring in the system's.
var options = new ComputeOptions { Lapack = LapackLibrary.Load("openblas") };
MatrixPolynomial wing = Examples.Wing();
Pseudospectrum curves = wing.Eigensystem(options).Sensitivity(PerturbationModel.Relative(wing)).Pseudospectrum();
ResultFile.Write("consumer.json", curves);
Figure.Of(curves).Save("consumer.png");
Console.WriteLine($"{LapackLibrary.Default} from {LapackLibrary.Default.PlacesTried[^1]}");
