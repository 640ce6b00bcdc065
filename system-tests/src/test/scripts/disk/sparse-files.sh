py <<'EOF'
MIB = 1 << 20
fd = os.open('f', os.O_RDWR | os.O_CREAT)
os.write(fd, b'a' * 3 * MIB)
os.ftruncate(fd, 2 * MIB + 1)
os.ftruncate(fd, 1 << 40)
assert os.pread(fd, 4, 2 * MIB - 1) == b'aa\0\0'
assert libc.fallocate(fd, 3, ctypes.c_long(0), ctypes.c_long(MIB)) == 0
assert os.pread(fd, 2, MIB - 1) == b'\0a'
assert os.fstat(fd).st_blocks == 2049
if os.environ['ADAPTER'] == 'libfuse3':
    assert os.lseek(fd, 0, os.SEEK_DATA) == MIB
    assert os.lseek(fd, MIB, os.SEEK_HOLE) == 2 * MIB + 1
    raises(errno.ENXIO, os.lseek, fd, 3 * MIB, os.SEEK_DATA)
os.ftruncate(fd, 0)
os.posix_fallocate(fd, 0, MIB)
assert os.fstat(fd).st_size == MIB
EOF
