py <<'EOF'
holder = os.open('f', os.O_RDWR | os.O_CREAT)
fcntl.flock(holder, fcntl.LOCK_EX)
fcntl.lockf(holder, fcntl.LOCK_EX, 10, 0)
if os.fork() == 0:
    other = os.open('f', os.O_RDWR)
    raises(errno.EAGAIN, fcntl.flock, other, fcntl.LOCK_SH | fcntl.LOCK_NB)
    raises(errno.EAGAIN, fcntl.lockf, other, fcntl.LOCK_EX | fcntl.LOCK_NB, 5, 5)
    fcntl.lockf(other, fcntl.LOCK_EX | fcntl.LOCK_NB, 5, 10)
    os._exit(0)
assert os.wait()[1] == 0
os.close(holder)
fcntl.flock(os.open('f', os.O_RDWR), fcntl.LOCK_EX | fcntl.LOCK_NB)
EOF
