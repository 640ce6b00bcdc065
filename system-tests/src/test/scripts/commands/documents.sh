# Files as LibreOffice writes them, with the lines of each hit opened again.
mount_vault
printf '<html><body><p>First paragraph</p>\n<p>The caf&eacute; has a <b>zebra</b></p></body></html>' >page.html
for format in pdf odt rtf epub 'docx:MS Word 2007 XML' 'doc:MS Word 97'; do
  soffice --headless --writer --convert-to "$format" --outdir made page.html >/dev/null 2>&1
done
cp made/* page.html "$DIR"
cd "$DIR"
head -c 900 page.pdf >cut.pdf
vaultfs index wait
hits=$(vaultfs search '"cafe has a zebra"' --json | json '"\n".join("%s %d:%d" % (h["path"][1:], *h["lines"]) for h in j)')
equal "$(cut -d' ' -f1 <<<"$hits" | sort | xargs)" 'page.doc page.docx page.epub page.html page.odt page.pdf page.rtf'
while read -r file lines; do
  equal "$(vaultfs cat "$file" --lines "$lines" | grep -c 'The caf.*zebra')" 1
done <<<"$hits"
vaultfs index status | grep 'skipped.*/cut.pdf: broken'
equal "$(vaultfs search cut)" /cut.pdf
equal "$(vaultfs index rebuild)" 'Indexed 8 documents.'
log_is_clean
