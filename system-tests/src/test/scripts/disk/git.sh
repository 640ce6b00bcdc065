git init -q origin
for i in 1 2 3; do
  seq $((i * 1000)) >"origin/file$i"
  git -C origin add .
  git -C origin commit -qm "commit $i"
done
git -C origin gc -q
git clone -q origin clone
git -C clone fsck --strict
equal "$(git -C clone status --porcelain)$(git -C clone rev-list --count HEAD)" 3
