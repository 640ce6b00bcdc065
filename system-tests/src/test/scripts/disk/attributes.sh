# Extended attributes, and the programs that set modes through ACLs.
echo x >f
py <<'EOF'
raises(errno.ENODATA, os.getxattr, 'f', 'user.none')
raises(errno.ENODATA, os.setxattr, 'f', 'user.k', b'', os.XATTR_REPLACE)
os.setxattr('f', 'user.k', b'', os.XATTR_CREATE)
raises(errno.EEXIST, os.setxattr, 'f', 'user.k', b'v', os.XATTR_CREATE)
assert os.getxattr('f', 'user.k') == b''
os.setxattr('f', b'user.\xff', bytes(range(256)) * 256)
assert os.getxattr('f', b'user.\xff') == bytes(range(256)) * 256
os.removexattr('f', b'user.\xff')
assert os.listxattr('f') == ['user.k']
raises(errno.EOPNOTSUPP, os.getxattr, 'f', 'system.posix_acl_access')
EOF
chmod 660 f
cp -a f copied
rsync -aX f synced
sed -i s/x/y/ f
equal "$(stat -c %a f copied synced | xargs)" '660 660 660'
equal "$(getfattr -m- copied synced | grep -c user.k)" 2
