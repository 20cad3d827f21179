#!/usr/bin/env bash
# Unpacks Kokkos and Kokkos Kernels from Debian's trilinos source package into the folder given.
# apt runs on a private source list derived from the system's mirror: no root, no system file edited.
set -euo pipefail

destination=${1:?usage: fetch-debian-kokkos.sh FOLDER}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/parts" "$work/unpacked"

# shellcheck source=/dev/null
codename=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
# shellcheck disable=SC2016  # apt expands these fields itself
apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
  awk -v codename="$codename" '($2 == codename || $2 ~ /^(old)*stable$/) && $3 ~ /^(main|universe)$/ {
    print "deb-src", $0 }' | sort -u >"$work/sources.list"
if [[ ! -s $work/sources.list ]]; then
  echo "apt knows no mirror for '$codename'" >&2
  exit 1
fi

private=(-qq -o "Dir::Etc::sourcelist=$work/sources.list" -o "Dir::Etc::sourceparts=$work/parts"
  -o "Dir::State::lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)"
  -o Acquire::Retries=3)
# One dead third-party mirror must not hide a working one: the download below decides.
apt-get "${private[@]}" update || true
(cd "$work" && apt-get "${private[@]}" source --download-only --tar-only trilinos >/dev/null)

tar -xf "$work"/trilinos_*.orig.tar.* -C "$work/unpacked" --strip-components=2 --no-same-owner \
  --wildcards --no-wildcards-match-slash '*/packages/kokkos' '*/packages/kokkos-kernels'

# Renamed last, so that an interrupted download leaves nothing that looks finished.
mkdir -p "$(dirname "$destination")"
rm -rf "$destination.partial"
mv "$work/unpacked" "$destination.partial"
mv "$destination.partial" "$destination"
