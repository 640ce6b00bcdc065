# The same answers through the daemon and without it.
mount_vault
cd "$DIR"
odd=$'@caf\xe9 \e[31m$(x)'
seq 20 >"$odd"
cp "$odd" "$SCRATCH/patched"
vaultfs snapshot create s >/dev/null
moment=$(date +%FT%T.%N%:z)
{ echo new; seq 2 19; printf unended; } >"$odd"
vaultfs diff "$odd" | patch -s "$SCRATCH/patched"
cmp "$odd" "$SCRATCH/patched"
equal "$(vaultfs diff "$odd" 1 2 | tail -n +3)" "$(diff -u <(seq 20) "$odd" | tail -n +3)"
printf '\0' >binary
vaultfs diff binary | grep -c '^Binary files' >/dev/null
rm "$odd" binary

for state in mounted unmounted; do
  v=(--vault "$VAULT")
  equal "$(vaultfs log "${v[@]}" --json "/$odd" | json '[(e["version"], e["size"]) for e in j]')" '[(1, 51), (2, 57)]'
  equal "$(vaultfs cat "${v[@]}" "/$odd" --version 1 --lines 3:5 | xargs)" '3 4 5'
  equal "$(vaultfs cat "${v[@]}" "$odd" --snapshot s --lines 20:)" 20
  equal "$(vaultfs cat "${v[@]}" "/$odd" --at "$moment" --lines 1 2>"$SCRATCH/note")" 1
  grep -q '^Using the state of' "$SCRATCH/note"
  equal "$(vaultfs deleted "${v[@]}" --json | json 'ascii(j[0]["path"])')" "'/@caf\\udce9 \\x1b[31m\$(x)'"
  equal "$(vaultfs snapshot diff s "${v[@]}")" "removed  /$odd"
  refused 1 'versions 1 to 2' cat "${v[@]}" "/$odd" --version 3
  refused 1 'goes back to' cat "${v[@]}" "/$odd" --at yesterday
  refused 2 'not a time' cat "${v[@]}" "/$odd" --at soon
  refused 2 'only a view' log "${v[@]}" /.vault/deleted/binary
  refused 1 '/none does not exist' restore "${v[@]}" /binary --to /none/
  refused 2 'only one of' restore "${v[@]}" /f --version 1 --snapshot s
  vaultfs restore "${v[@]}" "/$odd" --version 1 --to "/$state" >/dev/null
  equal "$(vaultfs cat "${v[@]}" "/$state")" "$(seq 20)"
  vaultfs purge "${v[@]}" "/$state" --yes >/dev/null
  cd "$SCRATCH"
  [ $state = unmounted ] || vaultfs unmount "$DIR"
done

# On a terminal, names are escaped and discarding is asked about.
script -qec "vaultfs deleted --vault vault" /dev/null | grep -cF '/@caf\xe9 \x1b[31m$(x)' >/dev/null
fails cancelled script -qec "vaultfs snapshot delete s --vault vault" /dev/null <<<n
script -qec "vaultfs snapshot delete s --vault vault" /dev/null <<<y
equal "$(vaultfs snapshot list --json --vault vault)" '[]'
