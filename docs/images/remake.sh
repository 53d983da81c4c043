#!/bin/sh
# Remakes the pictures of the gallery by running the commands that it prints. Needs about 1 GB of temporary space.
set -eu
images=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dotnet build "$images/../../src/Cli" --configuration Release --verbosity quiet
PATH="$images/../../src/Cli/bin/Release/net10.0:$PATH"
cd "$scratch"
sed -n '/^```sh$/,/^```$/{/^```/!p;}' "$images/../gallery.md" | sh -ev > /dev/null
cp ./*.png "$images"
