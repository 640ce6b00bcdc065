mount_vault
cd "$DIR"
mkdir notes
printf 'one\nThe Café is running\nthree\n' >notes/a.txt
printf 'un\r\ndeux café\r\n' | iconv -t UTF-16 >wide.txt
index() { vaultfs index status --json | json "j['$1']"; }
has_caught_up() { [ "$(index backlog) $(index documents)" = "0 $1" ]; }

# The indexer needs no asking.
eventually has_caught_up 3
equal "$(vaultfs search cafe run --json | json '[(h["path"], h["snippet"], h["lines"], h["highlights"]) for h in j]')" \
  "[('/notes/a.txt', 'The Café is running', [2, 2], [[4, 8], [12, 19]])]"
equal "$(vaultfs search cafe -run)" '/wide.txt:2: deux café'
equal "$(vaultfs cat wide.txt --lines 2:2)" $'deux café\r'
equal "$(vaultfs cat wide.txt | wc -c)" "$(stat -c %s wide.txt)"
equal "$(vaultfs search '"' --json)" '[]'

equal "$(ls .vault/search/café | xargs)" 'a.txt wide.txt'
mv notes moved
rm wide.txt
echo cafes >new
equal "$(readlink .vault/search/café/* | xargs)" '../../../moved/a.txt ../../../new'
equal "$(vaultfs search deux --history)" '/wide.txt (version 1, deleted):2: deux café'

if is_root; then
  chmod 600 new
  chgrp 4242 moved
  chmod 750 moved
  equal "$(as_nobody ls .vault/search/café)" ''
  fails 'No such file' as_nobody readlink -v .vault/search/café/new
  equal "$(setpriv --reuid=nobody --regid=nogroup --groups=4242 ls .vault/search/café)" a.txt
fi

# A child that is killed or hangs disturbs neither the mount nor an unmount.
kill -9 "$(index pid)"
echo walrus >after
equal "$(ls .vault/search/walrus)" after
child=$(index pid)
kill -STOP "$child"
echo heron >pending
sync pending
cd "$SCRATCH"
vaultfs unmount "$DIR"
is_gone "$child"
equal "$(vaultfs search heron --vault "$VAULT")" '/pending:1: heron'
equal "$(find "$VAULT/index" -perm /077)" ''
log_is_clean
