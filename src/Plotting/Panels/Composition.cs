using LapackPseudo.Plotting.Drawing;
using LapackPseudo.Results;

namespace LapackPseudo.Plotting.Panels;

/// <summary>Decides which panels a figure has, and where.</summary>
internal static class Composition
{
    private const int MostColumns = 3;

    public static Sheet Arrange(IReadOnlyList<ResultRecord> results, bool sideBySide, string? title, Box? box = null)
    {
        Subject[] subjects = [.. results.Select((result, index) => new Subject(result, index))];
        var view = box is { } given ? View.Exactly(given) : Framing.Overview(subjects);
        bool showsParameters = results is [EigResult { Problem.Parameters.Count: > 0 }];
        var zoom = box is null && !showsParameters ? Zooming.Zoom(subjects, view) : null;
        var damping = DampingPanel.ViewOf(subjects, results.All(result => result is GridResult) ? view.Box : box, view.Size);
        var conditions = results.All(result => result is EigResult) && !showsParameters ? new ConditionPanels(subjects, view.Size) : null;

        // A grid is about its box, and needs that panel only if its linear axes hide the lowest modes.
        damping = damping is { X.IsLinear: true } && results.All(result => result is GridResult) ? null : damping;
        if (!sideBySide || subjects.Length == 1)
        {
            var panels = PanelsOf(subjects);
            return new Sheet([.. panels.Chunk(panels.Length is 2 or 4 ? 2 : MostColumns)], title);
        }

        // A column for each result, so that each row has one pair of axes.
        var rows = subjects.Select(subject => PanelsOf([subject])).Chunk(subjects.Length == 4 ? 2 : MostColumns)
            .SelectMany(columns => columns[0].Select((_, row) => columns.Select(column => column[row]).ToArray()));
        return new Sheet([.. rows], title);

        Panel[] PanelsOf(Subject[] shown) =>
        [
            PlanePanel.Overview(shown, view, zoom),
            .. zoom is null ? Array.Empty<Panel>() : [PlanePanel.Zoom(shown, zoom)],
            .. damping is null ? Array.Empty<Panel>() : [DampingPanel.Draw(shown, damping)],
            .. conditions?.Draw(shown) ?? [],
            .. showsParameters ? ParameterPanels.Draw(shown[0], view.Size) : [],
        ];
    }
}
