package io.vaultfs.search.match;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Name;
import io.vaultfs.search.query.Query;
import io.vaultfs.search.words.Forms;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnippetsTest {
  @TempDir private Path folder;

  private String quote(String query, String text) {
    Forms forms = new Forms();
    Query parsed = Query.parse(query, false, Instant.EPOCH, ZoneOffset.UTC).get(0);
    Snippet snippet;
    try (Vocabulary vocabulary = new Vocabulary(folder.resolve("words"))) {
      new Analyzer(vocabulary).fields(Name.of("f"), text);
      snippet = new Snippets(forms, new Conditions(forms, vocabulary).of(parsed.terms())).in(text);
    }
    StringBuilder marked = new StringBuilder(snippet.text());
    for (int i = snippet.highlights().size() - 1; i >= 0; i--) {
      marked
          .insert(snippet.highlights().get(i).end(), ']')
          .insert(snippet.highlights().get(i).start(), '[');
    }
    return snippet.firstLine() + ":" + snippet.lastLine() + " " + marked;
  }

  @Test
  void showsTheTextAsWrittenWithEachMatchMarked() {
    assertThat(quote("run cafe -dog", "one\r\n  Running to the Café, a dog runs\r\nthree"))
        .isEqualTo("2:2 [Running] to the [Café], a dog [runs]");
    assertThat(quote("organiz* quikc~", "a quick organization"))
        .isEqualTo("1:1 a [quick] [organization]");
    assertThat(quote("東京", "京都\n私は東京に行く")).isEqualTo("2:2 私は[東京]に行く");
  }

  @Test
  void prefersThePlaceWithAllWords() {
    assertThat(quote("red fox", "red\n" + "filler\n".repeat(100) + "the fox is red\n"))
        .isEqualTo("102:102 the [fox] is [red]");
  }

  @Test
  void phraseMaySpanLines() {
    assertThat(quote("\"brown fox\"", "brown dog\na brown\n fox here\nend"))
        .isEqualTo("2:3 a [brown fox] here");
  }

  @Test
  void longLineIsCutBetweenWords() {
    assertThat(quote("needle", "straw ".repeat(5000) + "needle" + " straw".repeat(5000)))
        .matches("1:1 (straw ){5,11}\\[needle]( straw){5,20}");
  }

  @Test
  void matchInTheNameShowsTheStart() {
    assertThat(quote("name:title", "\n# Title\nbody")).isEqualTo("2:2 # Title");
    assertThat(quote("photo", "")).isEqualTo("1:1 ");
  }
}
