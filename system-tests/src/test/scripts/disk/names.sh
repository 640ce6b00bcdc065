py <<'EOF'
names = [b'\xe9', b'\xe8', 'é'.encode(), 'e\u0301'.encode(), b'\xed\xb3\xa9', b'new\nline', b'...',
         b'.fuse_hidden0000000100000001', b'n' * 255]
for name in names:
    with open('draft', 'wb') as f:
        f.write(name)
    os.rename('draft', name)
assert sorted(os.listdir(b'.')) == sorted(names)
for name in names:
    assert open(name, 'rb').read() == name
raises(errno.ENAMETOOLONG, os.mkdir, 'n' * 256)
os.symlink(b'\xff/' * 2047, 'link')
assert os.readlink(b'link') == b'\xff/' * 2047
EOF
