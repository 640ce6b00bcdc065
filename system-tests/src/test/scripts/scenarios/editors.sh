# Each program's way of saving gives one version for each save.
mount_vault
cd "$DIR"
for program in vim gio gio-backup sed rsync cp; do
  echo 1 >$program
  for n in 2 3; do
    echo $n >"$SCRATCH/source"
    case $program in
      vim) vim -es -u NONE -i NONE -c 'set nocp backupskip= writebackup backupcopy=no' \
        -c "s/.*/$n/" -c wq vim ;;
      gio) echo $n | gio save gio ;;
      gio-backup) echo $n | gio save --backup gio-backup ;;
      sed) sed -i "s/.*/$n/" sed ;;
      rsync) rsync -I "$SCRATCH/source" rsync ;;
      cp) cp "$SCRATCH/source" cp ;;
    esac
  done
  equal "$program: $(versions $program)" "$program: 1 2 3"
done

git init -q repo
mkdir repo/d
for n in 1 2; do
  echo $n >repo/d/f
  git -C repo add .
  git -C repo commit -qm $n
done
git -C repo checkout -q HEAD~
equal "$(versions repo/d/f)" '1 2 1'
equal "$(versions repo/.git)" ''

for n in 1 2; do
  echo "text $n" >"$SCRATCH/letter.txt"
  soffice --headless --convert-to odt --outdir . "$SCRATCH/letter.txt" >/dev/null
done
equal "$(vaultfs log --json letter.odt | json '[v["version"] for v in j if v["size"]], len(j)')" '[1, 2] 2'
cmp letter.odt .vault/versions/letter.odt/0002_*_letter.odt

for n in {1..200}; do
  echo "$n" >rapid
done
equal "$(versions rapid)" "$(seq 200 | xargs)"
exec 3>held
echo 1 >&3
echo 2 >>held
equal "$(versions held)" ''
exec 3>&-
equal "$(find .vault/versions/held -type f | wc -l)" 1
equal "$(vaultfs deleted --json | json 'j')" '[]'
log_is_clean
