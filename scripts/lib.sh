# Shared by the launcher and bench/run, which set $root first.
# shellcheck shell=sh disable=SC2154

fail() {
  echo "polyband: $1" >&2
  exit 1
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
command -v "$java" >/dev/null || fail "Java was not found; install a JDK, 17 or newer, or correct JAVA_HOME"

# is_fresh JAR FOLDER...: nothing that goes into the jar has changed since it was built.
is_fresh() (
  jar=$1
  shift
  cd "$root" && [ -f "$jar" ] &&
    [ -z "$(find pom.xml "$@" \( -name target -o -name test \) -prune -o \
      \( -name pom.xml -o -path '*/src/*' \) -newer "$jar" -print)" ]
)

# build MODULES NAME FOLDER...: brings target/NAME, from the last of the comma-separated modules, and target/plugins up
# to date with the sources in the folders.
# It builds apart from Maven's usual output, without the checks, and one process at a time.
build() (
  modules=$1 module=${1##*,} name=$2
  shift 2
  is_fresh "target/$name" "$@" && exit 0
  cd "$root" || exit 1
  command -v mvn >/dev/null || fail "Maven is needed to build Polyband; install it and run this again"
  mkdir -p target 2>/dev/null && [ -w target ] || fail "cannot build in $root, which is not writable"

  until mkdir target/build.lock 2>/dev/null; do
    sleep 1
    owner=$(cat target/build.lock/pid 2>/dev/null) || owner=
    if [ -z "$owner" ] || ! kill -0 "$owner" 2>/dev/null; then rm -rf target/build.lock; fi
  done
  echo $$ >target/build.lock/pid
  trap 'rm -rf target/build.lock' EXIT
  trap 'exit 130' INT TERM
  is_fresh "target/$name" "$@" && exit 0

  echo "polyband: building, which takes a moment" >&2
  touch target/build.lock/started
  find "$@" -type d -path '*/target/script' -prune -exec rm -rf {} +
  # Under a locale that is plain or not installed, Maven could not open a folder whose name is not ASCII.
  LC_ALL=C.UTF-8 mvn -B -q package -pl "$modules" -am -Dunchecked -Dmaven.test.skip -Dbuild.folder=target/script \
    </dev/null >target/build.log 2>&1 || fail "the build failed; see $root/target/build.log"
  mkdir -p target/plugins
  find "$@" -path '*/target/script/plugins/*.jar' -exec mv {} target/plugins \;
  touch -r target/build.lock/started "$module/target/script/$name"
  mv "$module/target/script/$name" "target/$name"
)
