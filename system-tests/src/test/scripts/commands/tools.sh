checkout=$SCRIPTS/../../../..

# The lint refuses each form of a check that cannot fail, and none that can.
lint() { "$checkout/system-tests/lint-scripts" <(printf '%s\n' "$@" true); }
fails ':1: a failure before' lint '[ -e a ] && [ -e b ]'
fails ':2: a failure before' lint 'test -e a &&' '  test -e b'
fails 'a failure before' lint 'for f in a b; do cmp "$f" c && cmp "$f" d; done'
fails 'after !' lint '! grep -q word file'
fails 'wait ignores' lint wait
lint '[[ -e a && -e b ]]' '(cd a && test -e b)' 'if a && ! b; then c; fi' '! a || exit 1' 'wait $!'

# install-packages waits for another apt, and gives up at once on any other failure.
needs_root
mkdir bin
cat >bin/apt-get <<'APT'
#!/bin/sh
echo "$2" >>"$SCRATCH/calls"
case $(wc -l <"$SCRATCH/calls") in
  1) echo 'E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7 (apt-get)' ;;
  3) echo 'E: Could not get lock /var/lib/dpkg/lock-frontend. It is held by process 7 (apt-get)' ;;
  5) echo 'E: The network is down' ;;
  *) exit 0 ;;
esac
exit 100
APT
chmod +x bin/apt-get
PATH=$SCRATCH/bin:$PATH
"$checkout/mount-scripts/install-packages" no-such-program:package
equal "$(xargs <calls)" "update update install install"
fails 'network is down' "$checkout/mount-scripts/install-packages" no-such-program:package
equal "$(wc -l <calls)" 5
