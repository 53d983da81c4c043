namespace LapackPseudo.Solver;

/// <summary>A computation that is generic over the vector width and over the numbers of its matrix.</summary>
internal interface IFieldKernel
{
    bool IsReal { get; }

    void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField;
}

/// <summary>Chooses the field for a kernel, as <see cref="Lanes"/> chooses the width.</summary>
internal static class Fields
{
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : IFieldKernel, allows ref struct => Lanes.Run(new InItsField<TKernel>(kernel));

    internal ref struct InItsField<TKernel>(TKernel kernel) : IKernel
        where TKernel : IFieldKernel, allows ref struct
    {
        private TKernel kernel = kernel;

        public void Run<T>()
            where T : unmanaged, ILanes<T>
        {
            if (kernel.IsReal)
            {
                kernel.Run<T, RealField>();
            }
            else
            {
                kernel.Run<T, ComplexField>();
            }
        }
    }
}
