# Names that stay are listed exactly once, whatever comes and goes meanwhile.
py <<'EOF'
stay = {f'stay-{i}' for i in range(1200)}
for name in stay | {f'go-{i}' for i in range(600)}:
    os.mknod(name)
os.listdir('.')
seen = []
for i, entry in enumerate(os.scandir('.')):
    seen.append(entry.name)
    if i < 600:
        os.unlink(f'go-{i}')
        os.mknod(f'new-{i}')
assert len(seen) == len(set(seen)) and stay <= set(seen)
assert len(os.listdir('.')) == 1800
EOF
