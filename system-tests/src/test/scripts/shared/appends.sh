mount_vault
join_as b
py "$DIR" b <<'PY'
import sqlite3, subprocess, sys
a, b = (os.path.abspath(path) + "/" for path in sys.argv[1:])

def add_lines(top, mark):
    kept = os.open(top + "log", os.O_WRONLY | os.O_APPEND)
    for i in range(20):
        if i % 2:
            os.write(kept, f"{mark}{i}\n".encode())
            os.fsync(kept)
        else:
            with open(top + "log", "a") as file:
                file.write(f"{mark}{i}\n")
    os.close(kept)

with open(a + "log", "w") as file:
    file.write("head\n")
writers = [(a, "p"), (a, "q"), (b, "r"), (b, "s")]
threads = [threading.Thread(target=add_lines, args=writer) for writer in writers]
[thread.start() for thread in threads]
[thread.join() for thread in threads]
log = os.open(b + "log", os.O_WRONLY | os.O_APPEND)
try:
    os.pwritev(log, [b"EA"], 1, 0x20)  # RWF_NOAPPEND
except OSError as before_linux_6_9:
    assert before_linux_6_9.errno == errno.EOPNOTSUPP
    os.pwrite(os.open(b + "log", os.O_WRONLY), b"EA", 1)
os.close(log)
head, *lines = open(a + "log").read().splitlines()
assert head == "hEAd", head
assert sorted(lines) == sorted(f"{mark}{i}" for _, mark in writers for i in range(20)), lines

# A second host waits for a database in WAL mode, and then finds even what was never synced.
first = sqlite3.connect(a + "db", isolation_level=None)
first.executescript("pragma journal_mode = wal; pragma synchronous = off; create table t (n)")
subprocess.run(["sqlite3", a + "db", "insert into t values (1)"], check=True)
second = subprocess.Popen(["sqlite3", "-cmd", ".timeout 60000", b + "db", "insert into t values (100)"])
for n in range(2, 10):
    time.sleep(0.1)
    first.execute("insert into t values (?)", [n])
assert second.poll() is None, "the second host did not wait"
first.close()
assert second.wait() == 0
for top in a, b:
    said = subprocess.check_output(["sqlite3", top + "db", "select sum(n) from t; pragma integrity_check"])
    assert said == b"145\nok\n", said
PY
