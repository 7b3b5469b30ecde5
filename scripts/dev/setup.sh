#!/bin/sh
# setup.sh [--check] GROUP...: installs the Debian packages that the groups need and this machine
# lacks. With --check, or where there is no apt, it names them and installs nothing.
# It builds as make would, by the variables CC, LUA and INCLUDES.
set -eu
LUA=${LUA:-lua5.4}

# Each line is a group, a package, and a command that succeeds when the package is there.
needs='
build gcc                command -v ${CC:-cc}
build libc6-dev          has_header stdio.h
build pkg-config         command -v pkg-config
build lua5.4             command -v $LUA
build liblua5.4-dev      has_header lauxlib.h || pkg-config --exists lua5.4
build lua-argparse       has_module argparse
build libxml2-dev        pkg-config --exists libxml-2.0
build libjansson-dev     pkg-config --exists jansson
build zlib1g-dev         pkg-config --exists zlib
build libz3-dev          has_header z3.h
build libflint-dev       has_header flint/flint.h
test  lua-busted         has_module busted.runner
test  lua-dkjson         has_module dkjson
test  libxml2-utils      command -v xmllint
test  libxerces-c-samples command -v StdInParse
test  default-jre-headless command -v java
test  libsaxonhe-java    test -f /usr/share/java/Saxon-HE.jar
test  xkb-data           test -f /usr/share/X11/xkb/rules/xkb.dtd
test  shared-mime-info   test -f /usr/share/mime/packages/freedesktop.org.xml
test  fontconfig-config  test -f /usr/share/xml/fontconfig/fonts.dtd
test  parallel           parallel --version | grep GNU
test  bsdutils           command -v script
test  graphviz           command -v dot
test  neovim             command -v nvim
test  time               test -x /usr/bin/time
browser chromium         command -v chromium
cluster slurmctld        command -v slurmctld
cluster slurmd           command -v slurmd
cluster slurm-client     command -v sbatch
cluster munge            command -v munged
cluster iproute2         command -v ip
install luarocks         command -v luarocks
install git              command -v git
install groff-base       command -v groff
fuzz  lua-dkjson         has_module dkjson
fuzz  clang              command -v clang
fuzz  libclang-rt-dev    ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer*.a
lint  clang-format       command -v clang-format
lint  clang-tidy         command -v clang-tidy
lint  lua-check          command -v luacheck
bench libxml2-utils      command -v xmllint
bench trang              command -v trang
bench time               test -x /usr/bin/time
'

has_header() { echo "#include <$1>" | ${CC:-cc} ${INCLUDES:-} -E -x c -; }
has_module() { "$LUA" -e "assert(package.searchpath('$1', package.path))"; }

may_install=true
if [ "$1" = --check ]; then
  may_install=false
  shift
fi

missing=$(echo "$needs" | while read -r group package probe; do
  case " $* " in
  *" ${group:-none} "*) eval "$probe" >/dev/null 2>&1 </dev/null || printf ' %s' "$package" ;;
  esac
done)
[ -n "$missing" ] || exit 0

if ! $may_install || ! command -v apt-get >/dev/null; then
  echo "xylem needs these packages (by their Debian names):$missing" >&2
  echo "Install them, or on Debian let 'make demo' do it." >&2
  exit 1
fi

sudo=
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing with ${sudo:+sudo }apt-get:$missing" >&2
$sudo apt-get update -qq
# shellcheck disable=SC2086
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
