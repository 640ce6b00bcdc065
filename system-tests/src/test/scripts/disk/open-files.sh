# A file is used through its descriptors while its name changes and after it is gone.
exec 3>draft 4>&3
echo one >&4
exec 4>&-
equal "$(cat draft)" one
echo old >final
exec 5<final
mv draft final
echo two >&3
equal "$(ls -A) $(xargs <final) $(cat <&5)" 'final one two old'
mkdir d
py <<'EOF'
fd = os.open('d/f', os.O_RDWR | os.O_CREAT)
os.unlink('d/f')
assert os.listdir('d') == []
os.write(fd, b'0123456789')
os.ftruncate(fd, 4)
os.fchmod(fd, 0o604)
found = os.fstat(fd)
assert (found.st_size, found.st_nlink, stat.S_IMODE(found.st_mode)) == (4, 0, 0o604)
os.rmdir('d')
os.pwrite(fd, b'x', 0)
if os.environ['ADAPTER'] == 'libfuse3':
    assert os.fstat(fd).st_size == 4
    assert os.pread(fd, 9, 0) == b'x123'
EOF
