py <<'EOF'
def times(path):
    found = os.stat(path)
    return found.st_atime_ns, found.st_mtime_ns, found.st_ctime_ns

with open('f', 'w') as f:
    f.write('text')
    f.flush()
    os.utime(f.fileno(), ns=(-1_000_000_001, 13_000_000_000_123_456_789))
before, folder = times('f'), times('.')
assert before[:2] == (-1_000_000_001, 13_000_000_000_123_456_789)
time.sleep(1.3)
assert (times('f'), times('.')) == (before, folder), 'a commit moved a time'
os.system('touch -a f')
assert times('f')[1] == before[1] and times('f')[0] > 0 and times('f')[2] > before[2]
os.system('touch -m -d @5 f')
assert times('f')[0] > 0 and times('f')[1] == 5_000_000_000
open('f', 'a').write('more')
assert times('f')[1] > folder[1]
os.unlink('f')
assert times('.')[1] > folder[1]
EOF
