join_other() { join_as "$1" && vaultfs status --json "$1" | json 'j["pid"]'; }
vaultfs init "$VAULT" --backend postgres --database "$DATABASE" --store "$STORE"
join_as a
pid=$(join_other b)
trap 'kill -CONT "$pid" 2>/dev/null || true' EXIT
echo old >a/f

# A host that hangs loses its lock, and what it writes on waking.
mkfifo woken
py <<'PY' &
file = os.open("b/f", os.O_WRONLY)
fcntl.flock(file, fcntl.LOCK_EX)
open("locked", "w").close()
open("woken").read()
raises(errno.EIO, os.write, file, b"late")
PY
holder=$!
eventually test -e locked
kill -STOP "$pid"
flock -w 60 a/f sh -c 'echo new >a/f'
kill -CONT "$pid"
eventually touch b/again
eventually grep -q 'lease ran out' b.vault/log/vaultfs.log
echo >woken
wait "$holder"
equal "$(cat b/f)" new

for server in database bucket; do
  servers kill $server
  fails 'Input/output error' dd of=a/$server conv=fsync if=/dev/urandom count=1
  [ $server = bucket ] || fails 'is away' vaultfs status a
  fails 'fault +servers' vaultfs doctor a.vault
  [[ $said != *"$SCRATCH/a is dead"* ]]
  servers start $server
  eventually cp a/f a/$server
  eventually cmp a/f b/$server
done

# A short outage is only a wait.
vaultfs config set --vault a.vault remote.timeout 60s
servers kill database
(echo waited >a/g) &
sleep 1
servers start database
wait $!
eventually grep -q waited b/g
vaultfs fsck --full a
