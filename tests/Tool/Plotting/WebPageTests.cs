using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LapackPseudo.Plotting;
using LapackPseudo.Results;

namespace LapackPseudo.Tests.Plotting;

public sealed partial class WebPageTests : IDisposable
{
    private const string Markup = "</script><img src=x onerror=\"document.title='run'\"> & <!-- {{data}} 固有値";

    /// <summary>Works the page as a user would, and notes what it then shows.</summary>
    private const string Visit = """
        const seen = {}, canvas = scene.canvas, corner = canvas.getBoundingClientRect();
        const send = (kind, type, [x, y], more) =>
          canvas.dispatchEvent(new kind(type, { clientX: x + corner.left, clientY: y + corner.top, ...more }));
        const set = (control, values, type) => Object.assign(control, values).dispatchEvent(new Event(type));
        const colorAt = z => { draw(); return [...scene.context.getImageData(...scene.locate(z), 1, 1).data].join(); };
        const layer = text => [...document.querySelectorAll("#layers label")].find(label => label.textContent.includes(text)).control;

        Object.assign(seen, { title: document.title, about: byId("about").textContent, images: document.images.length });
        seen.cloud = colorAt([-1.5, -0.5]);
        set(layer("random"), { checked: false }, "change");
        seen.withoutCloud = colorAt([-1.5, -0.5]);

        set(byId("epsilon"), { value: Math.log(0.3) }, "input");
        seen.contour = colorAt([-0.3, 1.3]);
        seen.epsilon = byId("epsilon-text").textContent;

        send(PointerEvent, "pointermove", scene.locate([-0.3, 1]));
        seen.tip = byId("tip").hidden ? "" : byId("tip").textContent;
        ["pointerdown", "pointerup"].forEach(type => send(PointerEvent, type, scene.locate([-0.3, -1])));
        seen.details = byId("details").textContent;

        const before = scene.locate([0, 0]);
        [["pointerdown", 200], ["pointermove", 260], ["pointerup", 260]].forEach(([type, x]) => send(PointerEvent, type, [x, 200]));
        seen.dragged = scene.locate([0, 0])[0] - before[0];

        // Two fingers part to three times their distance, and then one lands on the other.
        const width = () => scene.x.max - scene.x.min, unpinched = width(), [u, v] = scene.locate([-0.3, 1]);
        const touch = (type, pointerId, offset) => send(PointerEvent, type, [u + offset, v], { pointerId, pointerType: "touch" });
        [["pointerdown", 1, -20], ["pointerdown", 2, 20], ["pointermove", 1, -60], ["pointermove", 2, 60]].forEach(step => touch(...step));
        seen.pinched = unpinched / width();
        seen.slipped = Math.hypot(scene.locate([-0.3, 1])[0] - u, scene.locate([-0.3, 1])[1] - v);
        [["pointermove", 1, 60], ["pointermove", 1, -60], ["pointerup", 1, -60], ["pointerup", 2, 60]].forEach(step => touch(...step));
        seen.afterMeeting = unpinched / width();
        seen.keptDetails = byId("details").textContent;

        set(layer("random"), { checked: true }, "change");
        const first = width();
        for (let turn = 0; turn < 100; turn++) send(WheelEvent, "wheel", scene.locate([-0.3, 1]), { deltaY: -150 });
        seen.magnified = first / width();
        seen.mode = colorAt([-0.3, 1]);
        seen.status = byId("status").textContent;

        set(byId("view"), { selectedIndex: byId("view").length - 1 }, "change");
        seen.damping = colorAt([-0.3, 1]) + " " + scene.x.valueAt(scene.shares(scene.locate([-0.3, 1]))[0]).toFixed(6);
        seen.requests = performance.getEntriesByType("resource").length;
        document.body.append(element("pre", JSON.stringify(seen)));
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_page_of_a_million_points_answers_the_mouse_and_shows_names_as_text()
    {
        var modes = Records.Quadratic(new Complex(-0.3, 1));
        var cloud = Enumerable.Range(0, 1_000_000).Select(k => new Complex(-2 + (k % 1000 / 1e3), -1 + (k / 1e6)));
        ResultRecord[] results =
        [
            Records.Cloud(cloud.Chunk(2)) with { Problem = modes.Problem with { Sources = ["K", Markup, "M"] }, Spectrum = modes.Spectrum },
            Records.Grid(2, [0.5], modes.Spectrum!.Values()),
        ];
        JsonNode seen = Browse(Figure.Of(results, title: Markup));

        Assert.Equal((Markup, 0, 0), ((string)seen["title"]!, (int)seen["images"]!, (int)seen["requests"]!));
        Assert.Contains($"A1 from {Markup}", (string)seen["about"]!);
        Assert.EndsWith(",255", (string)seen["cloud"]!);
        Assert.NotEqual((string)seen["cloud"]!, (string)seen["withoutCloud"]!);
        Assert.Equal(("213,94,0,255", "ε = 0.3"), ((string)seen["contour"]!, (string)seen["epsilon"]!));
        Assert.Contains("−0.3 + 1ifrequency0.1591549 Hzdamping ratio0.2873", (string)seen["tip"]!);
        Assert.Contains("−0.3 − 1i", (string)seen["details"]!);
        Assert.Equal(60, (double)seen["dragged"]!, tolerance: 1e-6);
        Assert.All(["pinched", "afterMeeting"], name => Assert.Equal(3, (double)seen[name]!, tolerance: 1e-3));
        Assert.InRange((double)seen["slipped"]!, 0, 0.01);
        Assert.Equal((string)seen["details"]!, (string)seen["keptDetails"]!);

        // The zoom stops where doubles run out, with the mode still in view.
        Assert.InRange((double)seen["magnified"]!, 1e12, 1e15);
        Assert.Equal(("0,0,0,255", "1,000,002 points out of view"), ((string)seen["mode"]!, (string)seen["status"]!));
        Assert.Equal("0,0,0,255 0.159155", (string)seen["damping"]!);
    }

    [Fact]
    public void No_text_can_leave_the_data_and_no_address_is_named()
    {
        Figure.Of([Records.Eig(1, 2).Under(Markup) with { Warnings = [Markup, "\ud800"] }], title: Markup).Save(folder["page.html"]);
        string page = File.ReadAllText(folder["page.html"]);
        Assert.Equal(2, page.Split("</script").Length - 1);
        Assert.All(["<img", "<!--", "://"], text => Assert.DoesNotContain(text, page));
    }

    [Fact]
    public void More_points_than_a_browser_can_load_are_refused()
    {
        var figure = Figure.Of([Records.Cloud(Enumerable.Repeat(new Complex[10_000], 2001), 1)]);
        Assert.Contains("20,010,000", Assert.Throws<InvalidInputException>(() => figure.Save(folder["page.html"])).Message);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void Results_side_by_side_are_refused_before_any_picture_is_written()
    {
        string result = folder["eig.json"];
        Cli.Tool.Output("eig --example wing --out", result);
        string[] arguments = [result, result, "--plot", folder["both.png"], "--plot", folder["both.HTML"]];
        Assert.Contains("use .png or .svg", Cli.Tool.Failure(2, "plot --side-by-side", arguments));
        var figure = Figure.Of([Records.Eig(1, 2)]);
        Assert.Throws<InvalidInputException>(() => Figure.SideBySide(figure, figure).Save(folder["both.html"]));
        Assert.Equal([result], Directory.GetFileSystemEntries(folder.Path));
    }

    [GeneratedRegex("<pre>(.*)</pre>")]
    private static partial Regex Report();

    private JsonNode Browse(Figure figure)
    {
        string? chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(directory => Path.Join(directory, "chromium")).FirstOrDefault(File.Exists);
        Optional.Require(chromium is not null, "Chromium is not installed.");

        figure.Save(folder["page.html"]);
        File.AppendAllText(folder["page.html"], $"<script>{{{Visit}}}</script>");
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync",
            "--disable-component-update", "--enable-logging=stderr", "--window-size=1200,800", $"--user-data-dir={folder["profile"]}",

            // As root, Chromium starts only without its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "--dump-dom", new Uri(folder["page.html"]).AbsoluteUri,
        ];
        (_, string document, string log) = Programs.Start(chromium!, arguments, folder.Path).Finish();
        Assert.True(Report().IsMatch(document) && !log.Contains("Uncaught", StringComparison.Ordinal), log);
        return JsonNode.Parse(WebUtility.HtmlDecode(Report().Match(document).Groups[1].Value))!;
    }
}
