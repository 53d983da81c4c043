namespace LapackPseudo.Cluster;

/// <summary>Decides whether a run may continue a checkpoint, and on what terms if another release began it.</summary>
internal sealed class Resumption(string path, Header saved, Reporter reporter)
{
    private Identity Begun => saved.Identity;

    /// <summary>Another release may have chosen otherwise where the options leave the choice to it.</summary>
    public void RequireSameRun(Work work, Header wanted)
    {
        Refuse(Begun.Difference(wanted.Identity, reporter, Begun.IsSameRelease(wanted.Identity) ? [] : work.OpenFacts(Begun)));
        Refuse(saved.Shard == wanted.Shard ? null : $"differs in {reporter.OptionPrefix}shard ({saved.Shard}, not {wanted.Shard})");
    }

    /// <summary>Returns the work as it is; or, after another release, planned again with that one's choices. Tells the user.</summary>
    /// <param name="work">What was asked for.</param>
    /// <param name="run">Its facts.</param>
    /// <param name="count">The number of parts in the file.</param>
    /// <param name="parts">Reads them, as often as it is enumerated.</param>
    public (Work Work, Identity Run) Continue(Work work, Identity run, int count, IEnumerable<byte[]> parts)
    {
        PartRange range = saved.Shard.Of(Begun.Number<int>(Fact.Parts));
        Refuse(count <= range.Count ? null : $"holds {count} parts, and this run has {range.Count}");
        string note = count == 0 ? "" : $"Resuming from '{path}', which holds {count} finished {(count == 1 ? "part" : "parts")}.";
        if (!Begun.IsSameRelease(run))
        {
            work = work.Continuing(Begun, range with { End = range.First + count }, parts)
                ?? throw Refusal("was begun by another release, whose spectra this one does not reproduce");
            (Identity asked, run) = (run, Identity.Of(work));
            Refuse(Begun.Difference(run, reporter, Fact.Around));
            note = (count == 0 ? $"Resuming from '{path}'." : note) +
                " Another release began it, so the result may differ in its last digits from that of a single run." +
                (run.ChoiceAgainst(asked, reporter) is { } kept ? $" It goes on with {kept}, which this release would not have chosen." : "");
        }

        if (note.Length > 0)
        {
            reporter.Note(note);
        }

        return (work, run);
    }

    private void Refuse(string? cause)
    {
        if (cause is not null)
        {
            throw Refusal(cause);
        }
    }

    private InvalidDataException Refusal(string cause) =>
        new($"The checkpoint '{path}' belongs to another run: it {cause}. Name another file, or remove it.");
}
