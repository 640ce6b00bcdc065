py <<'EOF'
fd = os.open('f', os.O_RDWR | os.O_CREAT)
os.ftruncate(fd, 100_000)
with mmap.mmap(fd, 0) as pages:
    os.close(fd)
    pages[70_000:70_005] = b'hello'
assert open('f', 'rb').read() == bytes(70_000) + b'hello' + bytes(29_995)
EOF
cp /bin/echo program
equal "$(./program runs)" runs
