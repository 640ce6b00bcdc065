py <<'PY'
RWF_NOAPPEND = 0x20

def stored(path):
    with open(path, "rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        return file.read()

# The kernel cuts one direct append into requests of 1 MiB.
blocks = mmap.mmap(-1, 12 << 20)
blocks.write(os.urandom(len(blocks)))
direct = os.open("direct", os.O_WRONLY | os.O_CREAT | os.O_APPEND | os.O_DIRECT)
for _ in range(3):
    assert os.write(direct, blocks) == len(blocks)
os.close(direct)
assert stored("direct") == blocks[:] * 3

# Each name may be its own inode to the kernel, with a size of its own.
one = os.open("one", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
os.link("one", "two")
two = os.open("two", os.O_WRONLY | os.O_APPEND)
for descriptor, text in (one, b"a"), (two, b"bb"), (one, b"ccc"), (one, b"d"), (two, b"e"):
    os.write(descriptor, text)
assert stored("one") == b"abbcccde"

log = os.open("log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
os.write(log, b"0000 first")
try:
    os.pwritev(log, [b"12"], 0, RWF_NOAPPEND)
except OSError as before_linux_6_9:
    assert before_linux_6_9.errno == errno.EOPNOTSUPP
    raise SystemExit
os.write(log, b" second")
os.pwritev(log, [b"!"], 10, RWF_NOAPPEND)
os.pwritev(log, [b"DS"], 16, RWF_NOAPPEND)
os.pwritev(log, [b"far"], 20, RWF_NOAPPEND)
os.write(log, b".")
assert stored("log") == b"1200 first!seconDS\0\0far."
os.ftruncate(log, 0)
os.ftruncate(log, 3)
os.pwritev(log, [b"x"], 0, RWF_NOAPPEND)
os.write(log, b"y")
assert stored("log") == b"x\0\0y"
PY
