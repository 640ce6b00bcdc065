# What every test script starts with. The test sets APP, SCRATCH, ADAPTER and BACKEND.
set -Eeuo pipefail
trap 'echo "failed at ${BASH_SOURCE[0]:-}:$LINENO: $BASH_COMMAND" >&2' ERR
umask 022
VAULT=$SCRATCH/vault
DIR=$SCRATCH/drive
REAL_HOME=${REAL_HOME:-$HOME}
export REAL_HOME PATH=$APP:/usr/bin:/bin:/usr/sbin:/sbin HOME=$SCRATCH TZ=UTC
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.org
export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.org
if [ "$BACKEND" = postgres ]; then
  . "$SERVERS/env"
  DATABASE="$DATABASE?schema=s${SCRATCH//[^[:alnum:]]/}"
  STORE="s3://bucket/${SCRATCH//[^[:alnum:]]/}?endpoint=$ENDPOINT"
fi

cannot_run() {
  echo "this test needs $1"
  exit 77
}

is_root() { ((EUID == 0)); }

needs_root() { is_root || cannot_run root; }

as_nobody() { setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"; }

# in_namespace COMMANDS: runs them with a mount table of their own. It drops its copies of
# other tests' mounts, which would keep those from ending.
in_namespace() {
  unshare -m bash -c '. "$SCRIPTS/prelude.sh"
    findmnt -rn -o TARGET | grep "^${SCRATCH%/*}/junit" | grep -v "^$SCRATCH/" |
      xargs -r umount -cil 2>/dev/null || true
    eval "$1"' bash "$1"
}

mount_vault() {
  [ -w /dev/fuse ] || cannot_run /dev/fuse
  local options=()
  ! is_root || options=(--allow-other -o 'dev,suid')
  if [ "$BACKEND" != postgres ]; then
    options+=(--backend "$BACKEND")
  elif [ ! -e "$VAULT" ]; then
    vaultfs init "$VAULT" --backend postgres --database "$DATABASE" --store "$STORE" >/dev/null
  fi
  vaultfs mount --create --adapter "$ADAPTER" "${options[@]}" "$@" \
    "$VAULT" "$DIR" >/dev/null
}

# join_as NAME: another host mounts the shared vault on $SCRATCH/NAME.
join_as() {
  vaultfs join "$SCRATCH/$1.vault" --database "$DATABASE" >/dev/null
  printf 'remote.lease = 3s\nremote.timeout = 3s\n' >"$SCRATCH/$1.vault/settings.conf"
  vaultfs mount --create "$SCRATCH/$1.vault" "$SCRATCH/$1" >/dev/null
}

servers() { "$SCRIPTS/../../../servers" "$1" "$SERVERS" "$2"; }

remount() {
  cd "$SCRATCH"
  vaultfs unmount "$DIR"
  mount_vault "$@"
  cd "$DIR"
}

# equal ACTUAL EXPECTED
equal() {
  [ "$1" = "$2" ] || {
    printf 'line %s: got %q, expected %q\n' "${BASH_LINENO[0]}" "$1" "$2" >&2
    exit 1
  }
}

# fails PATTERN COMMAND...: the command fails and says so. Leaves the words in $said.
fails() {
  local pattern=$1
  shift
  status=0
  said=$("$@" 2>&1) || status=$?
  if ((status == 0)) || ! grep -qE -- "$pattern" <<<"$said"; then
    printf 'line %s: %s gave status %s and: %s\n' "${BASH_LINENO[*]}" "$*" "$status" "$said" >&2
    exit 1
  fi
}

# refused STATUS PATTERN ARGUMENT...: vaultfs ends with that status and one line.
refused() {
  fails "^vaultfs: .*$2" vaultfs "${@:3}"
  equal "$status, $(wc -l <<<"$said") line" "$1, 1 line"
}

# json EXPRESSION: evaluates Python on the JSON from standard input, which is called j.
json() { python3 -c "import json, sys; j = json.load(sys.stdin); print($1)"; }

daemon_pid() { vaultfs status --json --vault "$VAULT" | json 'j["pid"]'; }

is_gone() { [ ! -e "/proc/$1/exe" ]; }

# eventually COMMAND...: waits until the command succeeds.
eventually() {
  for _ in {1..600}; do
    ! "$@" || return 0
    sleep 0.05
  done
  return 1
}

# The content of each version of a file in the mount, oldest first, on one line.
versions() { find "$DIR/.vault/versions/$1" -type f | sort | xargs -r -d '\n' cat | xargs; }

# Everything that a disk remembers of a tree but content, inode numbers and change times.
listing() {
  (cd "$1" && find . \( -type d -printf '%p %m %U:%G %T@\n' \) \
    -o -printf '%p %y %m %U:%G %s %n %T@ %l\n' | sort)
}

log_is_clean() { ! grep -E ' (ERROR|WARN) ' -A8 "$VAULT/log/vaultfs.log"; }

# Runs Python from standard input, with the usual modules and a helper for expected errors.
py() {
  python3 -c "import ctypes, errno, fcntl, mmap, os, socket, stat, threading, time
libc = ctypes.CDLL(None, use_errno=True)
def raises(code, call, *arguments):
    try:
        call(*arguments)
    except OSError as e:
        assert e.errno == code, e
    else:
        raise AssertionError('no error')
$(cat)" "$@"
}

# A small tree with one of everything.
sample_tree() {
  mkdir -p "$1"/{empty,'a b'/deep}
  seq 200000 >"$1/numbers"
  head -c 300000 /dev/urandom >"$1/a b/deep/noise"
  : >"$1/nothing"
  printf x >"$1/"$'latin-\xe9\nline'
  ln "$1/numbers" "$1/a b/same"
  ln -s ../numbers "$1/a b/link"
  chmod 750 "$1/a b/deep/noise"
  touch -d '2001-02-03 04:05:06.123456789' "$1/nothing"
}
