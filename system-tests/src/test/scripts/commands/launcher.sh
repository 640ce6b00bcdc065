# Any locale, any JDK from 17 on, and a path that no socket address or mount option holds as it is.
VAULT=$SCRATCH/$(printf 'long-%.0s' {1..30})/'é, \ (50%)'
DIR="$SCRATCH/my drïve"
mkdir temp
for jdk in $(readlink -f /usr/lib/jvm/*/bin/java | sort -u); do
  grep -qE 'JAVA_VERSION="(1[7-9]|[2-9][0-9])' "${jdk%/bin/java}/release" || continue
  export JAVA_HOME=${jdk%/bin/java} LC_ALL=C JAVA_TOOL_OPTIONS=-Djava.io.tmpdir=$SCRATCH/temp
  said=$({
    mount_vault
    seq 100000 >"$DIR/ü"
    vaultfs cat "$DIR/ü" --lines 7
    vaultfs unmount "$DIR"
    vaultfs cat --vault "$VAULT" /ü --lines 8
  } 2>&1) || true
  equal "$jdk: $(xargs <<<"$said")" "$jdk: 7 8"
  equal "$(cat "$VAULT/log/stderr.log")$(ls -A temp)" ''
done
grep -q Unmounted "$VAULT/log/vaultfs.log"

# The daemon holds none of the caller's pipes, or this would wait for it.
(mount_vault 20>&1) | timeout 30 cat
