using System.Runtime.CompilerServices;

namespace LapackPseudo.Solver;

/// <summary>Newton's corrections of det(H − z) at some of the points.</summary>
internal readonly struct HymanKernel(
    HessenbergRows h, SplitArray points, int first, int count, SplitArray corrections, Workspace workspace) : IFieldKernel
{
    public bool IsReal => h.Triangle.IsReal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TField>()
        where T : unmanaged, ILanes<T>
        where TField : IField
    {
        using Scratch.Frame frame = workspace.Open();
        var hyman = new Hyman<T, TField>(h, frame);
        for (int k = first; k < first + count; k += T.Count)
        {
            corrections.Store(k, hyman.Correction(points.Load<T>(k)));
        }
    }
}
