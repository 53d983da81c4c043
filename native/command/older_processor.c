// Linked into the native command, and run before any of its code. On a processor that lacks an instruction set which the command
// was compiled for, the process becomes `dotnet LapackPseudo.Cli.dll`: the same program, which the JIT compiles for that processor.
#define _GNU_SOURCE
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// The two sides of the test by which the Native AOT runtime would abort a moment later.
extern int g_requiredCpuFeatures;
extern int minipal_getcpufeatures(void);

// Returns only if the folder has no dotnet.
static void run_dotnet_in(const char *folder, char **arguments)
{
    if (folder != NULL && asprintf(&arguments[0], "%s/dotnet", folder) > 0)
    {
        execv(arguments[0], arguments);
    }
}

// glibc passes the arguments of main to constructors.
__attribute__((constructor)) static void hand_over(int count, char **given)
{
    if ((minipal_getcpufeatures() & g_requiredCpuFeatures) == g_requiredCpuFeatures)
    {
        return;
    }

    char self[PATH_MAX] = "";
    char **arguments = calloc(count + 2, sizeof(char *));
    if (arguments != NULL && readlink("/proc/self/exe", self, sizeof self - 1) > 0 && asprintf(&arguments[1], "%s.dll", self) > 0)
    {
        memcpy(arguments + 2, given + 1, (count - 1) * sizeof(char *));
        run_dotnet_in(getenv("DOTNET_ROOT"), arguments);
        run_dotnet_in(PACKING_DOTNET_ROOT, arguments);
        arguments[0] = "dotnet";
        execvp(arguments[0], arguments);
    }

    fputs("error: This processor is older than the one that lapackpseudo was compiled for, so it needs the .NET runtime, which was "
          "not found. Set DOTNET_ROOT to its folder.\n", stderr);
    _exit(2);
}
