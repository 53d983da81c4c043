#!/usr/bin/env bash
# Sets up OpenBLAS for LapackPseudo on Debian, Ubuntu and their relatives.
set -euo pipefail
export LC_ALL=C

here=$(cd "$(dirname "$0")" && pwd)
openblas=libopenblas0-pthread

usage() {
  cat <<END
Usage: native/openblas.sh [system | user [FOLDER] | pack [FOLDER]]
  system  Installs $openblas, as root or through sudo. This is the default.
  user    Needs no root: unpacks OpenBLAS and its runtime into FOLDER (${XDG_DATA_HOME:-~/.local/share}/lapackpseudo/lib).
  pack    Needs no root: writes the same files as a NuGet runtime package into FOLDER (artifacts/packages).
END
}

fail() {
  echo "openblas.sh: $*" >&2
  exit 2
}

install_system() {
  local root=()
  if [ "$(id -u)" != 0 ]; then
    command -v sudo >/dev/null || fail "installing needs root. Without it, run: $0 user"
    root=(sudo)
  fi
  "${root[@]}" apt-get update -qq
  "${root[@]}" apt-get install -qq --no-install-recommends "$openblas"
}

# Downloads OpenBLAS and the packages that it loads, and extracts them into $work/root.
download() {
  local apt=() packages
  if ! apt-cache show "$openblas" 2>/dev/null | grep '^Filename:' >/dev/null || ! apt-get download -qq "$openblas"; then
    # The system's package lists are missing or stale and only root may renew them, so keep lists of our own.
    mkdir -p lists/partial cache
    apt=(-o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache")
    apt-get "${apt[@]}" update -qq
    apt-get "${apt[@]}" download -qq "$openblas"
  fi
  # Not every architecture has libquadmath. The licences of both are in gcc's base package.
  mapfile -t packages < <(apt-cache "${apt[@]}" depends libgfortran5 | grep -oE 'libquadmath0|gcc-[0-9]+-base' | sort -u)
  apt-get "${apt[@]}" download -qq libgfortran5 "${packages[@]}"
  for package in *.deb; do dpkg-deb -x "$package" root; done
}

# Gathers the libraries, under the names by which they load each other, and their licences in $work/payload.
unpack() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  cd "$work"
  download
  mkdir -p payload/licenses
  find root \( -name libopenblas.so.0 -o -name libgfortran.so.5 -o -name libquadmath.so.0 \) -exec cp -L -t payload {} +
  cp "root/usr/share/doc/$openblas/copyright" payload/licenses/OpenBLAS.txt
  cp root/usr/share/doc/gcc-*-base/copyright payload/licenses/GCC.txt
  for licence in Apache-2.0 GPL-3 LGPL-2.1; do cp "/usr/share/common-licenses/$licence" "payload/licenses/$licence.txt"; done
  {
    echo "OpenBLAS is under the licences in OpenBLAS.txt. libgfortran is under the GPL, version 3, with the GCC Runtime Library"
    echo "Exception, and libquadmath is under the LGPL: see GCC.txt. The files come unchanged from these packages of"
    echo "$(. /etc/os-release && echo "$PRETTY_NAME"), and 'apt-get source NAME=VERSION' fetches their sources:"
    for package in *.deb; do dpkg-deb --show --showformat '  ${Package} ${Version}\n' "$package"; done
  } >payload/licenses/NOTICE.txt
}

install_user() {
  mkdir -p "$1"
  unpack
  # Half a library would crash its loader, and a running program may have the old one mapped: copy first, then rename.
  for library in payload/*.so.*; do
    cp "$library" "$1/.partial"
    mv "$1/.partial" "$1/${library##*/}"
  done
  cp -r payload/licenses "$1"
  echo "Unpacked $1/libopenblas.so.0"
}

pack() {
  unpack
  local version
  version=$(dpkg-deb --field "$openblas"_*.deb Version | grep -oE '^[0-9]+(\.[0-9]+)*')
  dotnet pack "$here/OpenBlas.csproj" --nologo --verbosity quiet --no-build -restore --output "$1" -p:Payload="$work/payload" -p:Version="$version"
  echo "Packed" "$1"/LapackPseudo.OpenBLAS.*."$version".nupkg
}

case "${1:-system}" in
  -h | --help) usage; exit ;;
  system | user | pack) ;;
  *) usage >&2; exit 2 ;;
esac
command -v apt-get >/dev/null || fail "this system has no apt. Install OpenBLAS with its own package manager: see docs/lapack.md."
case "${1:-system}" in
  system) install_system ;;
  user) install_user "$(realpath -m "${2:-${XDG_DATA_HOME:-$HOME/.local/share}/lapackpseudo/lib}")" ;;
  pack) pack "$(realpath -m "${2:-$here/../artifacts/packages}")" ;;
esac
