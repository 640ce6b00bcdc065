mkdir full empty moving
touch full/x a
fails 'not empty' mv -T moving full
mv -T moving empty
equal "$(echo *)" 'a empty full'
[ "$ADAPTER" = libfuse3 ] || exit 0

py <<'EOF'
def rename(old, new, flags):
    if libc.renameat2(-100, old, -100, new, flags) != 0:
        raise OSError(ctypes.get_errno(), 'renameat2')
raises(errno.EEXIST, rename, b'a', b'full/x', 1)
rename(b'a', b'full', 2)
assert os.listdir('a') == ['x'] and os.path.isfile('full')

# A reader never finds the name missing, or the file half written.
def replace():
    for i in range(1500):
        with open('next', 'w') as f:
            f.write(str(i % 10) * 100)
        os.rename('next', 'full')
    os._exit(0)
open('full', 'w').write('0' * 100)
child = os.fork() or replace()
while os.waitpid(child, os.WNOHANG)[0] == 0:
    text = open('full').read()
    assert text == text[0] * 100
EOF
