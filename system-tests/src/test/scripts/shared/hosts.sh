mount_vault
join_as b
py "$DIR" b <<'PY'
import subprocess, sys
a, b = (os.path.abspath(path) + "/" for path in sys.argv[1:])

def save(path, text):
    with open(path, "w") as file:
        file.write(text)

def read(path):
    with open(path) as file:
        return file.read()

# What one has closed, the other sees at its next open, however it was saved.
for i in range(1, 16):
    raises(errno.ENOENT, open, b + f"new{i}")
    save(a + f"new{i}", "new")
    assert read(b + f"new{i}") == "new"
    if i % 3 == 1:
        save(a + "draft", str(i) * (20 - i))
        os.rename(a + "draft", a + "f")
    else:
        if i % 3 == 2:
            os.rename(a + "f", a + "f~")
        save(a + "f", str(i) * (20 - i))
    assert read(b + "f") == str(i) * (20 - i)

os.mkdir(a + "d")
with open(b + "f") as held:
    assert os.stat(b + "d").st_mode & 0o777 == 0o755
    os.rename(a + "d", a + "e")
    os.chmod(a + "f", 0o600)
    time.sleep(1)
    assert not os.path.exists(b + "d") and os.fstat(held.fileno()).st_mode & 0o777 == 0o600
    os.unlink(a + "f")
    subprocess.run(["vaultfs", "prune", "--vault", a, "--older-than", "0s", "--yes"], check=True)
    assert held.read() == "15" * 5

def race(action):
    outcomes = []
    def attempt(top):
        for i in range(30):
            try:
                action(f"{top}e/{i}")
                outcomes.append(i)
            except FileExistsError:
                pass
    threads = [threading.Thread(target=attempt, args=(top,)) for top in (a, b)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    return sorted(outcomes)

assert race(lambda path: open(path + "x", "x").close()) == list(range(30))
assert race(lambda path: os.mkdir(path + "d")) == list(range(30))
assert race(lambda path: open(path + "a", "a").close()) == sorted([*range(30)] * 2)
PY

count() { for _ in {1..15}; do flock "$1/lock" bash -c 'n=$(<"$0/count"); echo $((n + 1)) >"$0/count"' "$1"; done; }
insert() { for i in {1..10}; do echo "insert into t values ($i);"; done | sqlite3 -cmd '.timeout 60000' "$1/db"; }
echo 0 >b/count
sqlite3 b/db 'create table t (n)'
for work in count insert; do
  $work "$DIR" &
  $work b
  wait $!
done
equal "$(cat b/count) $(sqlite3 b/db 'select count(*) from t; pragma integrity_check' | xargs)" '30 20 ok'

exec 8>"$DIR/lock"
flock 8
fails '^$' flock -w 0.3 b/lock true
exec 8>&-
flock -w 20 b/lock true

echo walrus >"$DIR/notes"
vaultfs tag add t "$DIR/notes"
equal "$(vaultfs search walrus tag:t --json --vault b.vault | json 'j[0]["path"]')" /notes
equal "$(vaultfs status b --json | json 'len(j["hosts"])')" 2
vaultfs fsck --full b
vaultfs unmount b
vaultfs unmount "$DIR"
log_is_clean
VAULT=b.vault log_is_clean
