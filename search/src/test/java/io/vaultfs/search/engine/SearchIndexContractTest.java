package io.vaultfs.search.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Name;
import io.vaultfs.search.match.Analyzer;
import io.vaultfs.search.match.Conditions;
import io.vaultfs.search.match.Vocabulary;
import io.vaultfs.search.query.Query;
import io.vaultfs.search.words.Forms;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What every engine must do, asked in the words that users type. */
@ParameterizedClass
@ValueSource(strings = {"tantivy", "fts5"})
class SearchIndexContractTest {
  @Parameter private String engine;
  @TempDir private Path folder;
  private Vocabulary vocabulary;
  private Analyzer analyzer;
  private final List<String> names = new ArrayList<>();
  private SearchIndex index;

  @BeforeEach
  void open() {
    vocabulary = new Vocabulary(folder.resolve("words"));
    analyzer = new Analyzer(vocabulary);
    index = Engines.open(folder, engine.equals("tantivy"));
    assertThat(index.engine()).isEqualTo(engine);
  }

  @AfterEach
  void close() {
    index.close();
    vocabulary.close();
  }

  /** Takes names and texts in turn. */
  private void add(String... files) {
    for (int i = 0; i < files.length; i += 2) {
      index.put(names.size(), analyzer.fields(Name.of(files[i]), files[i + 1]));
      names.add(files[i]);
    }
    index.commit();
  }

  private Condition condition(String query, boolean any) {
    return new Conditions(new Forms(), vocabulary)
        .of(Query.parse(query, any, Instant.EPOCH, ZoneOffset.UTC).get(0).terms());
  }

  private List<String> ranked(Condition condition, List<Long> among, int limit) {
    return index.search(condition, among, limit).stream()
        .map(hit -> names.get((int) hit.document()))
        .toList();
  }

  private List<String> ranked(String query) {
    return ranked(condition(query, false), null, 100);
  }

  @Test
  void queriesFindWhatTheirSyntaxSays() {
    add(
        "a.txt", "The quick brown fox was running home",
        "b.md", "A brown quick dog runs. Organization matters.",
        "TaxReturn2024.tar.gz", "",
        "c.cpp", "C++ and spin_lock(foo:bar) at https://example.org/x?y=1 with a 5\" nail",
        "d.txt", "Crème brûlée, STRASSE, Ελλάδα, ｆｕｌｌ ﬁnal, cafe\u0301, Łódź",
        "e.txt", "東京都の大学に行きます。ﾃﾞｰﾀ 5月に 한국어를 plan C",
        "f.txt", "京都の東 北京大学 lock then spin \u001B[1;31mfailure\u001B[m");
    String table =
        """
        quick brown | a.txt b.md
        QUICK fox | a.txt
        "quick brown" | a.txt
        “brown quick” | b.md
        run | a.txt b.md
        fox OR dog | a.txt b.md
        quick fox OR nail | a.txt
        quick -dog | a.txt
        quick -"brown fox" | b.md
        ext:txt -quick -京都 | d.txt
        ext:md OR -ext:txt | b.md c.cpp TaxReturn2024.tar.gz
        qui* | a.txt b.md
        runni* | a.txt
        organiza* | b.md
        quikc~ | a.txt b.md
        orgnisation~ | b.md
        orgnisation~1 |
        name:a | a.txt
        name:fox |
        name:taxret* | TaxReturn2024.tar.gz
        tax 2024 | TaxReturn2024.tar.gz
        b.md dog | b.md
        ext:.TAR.GZ | TaxReturn2024.tar.gz
        failure | f.txt
        ext:md,cpp | b.md c.cpp
        ext:gz | TaxReturn2024.tar.gz
        C++ | c.cpp
        c++* | c.cpp
        foo:bar | c.cpp
        https://example.org/x?y=1 | c.cpp
        5" nail | c.cpp
        "nail | c.cpp
        (nail) AND | c.cpp
        spin_lock | c.cpp
        spin_lo* | c.cpp f.txt
        creme BRULEE straße ΕΛΛΑΔΑ full final café lodz | d.txt
        東京 | e.txt
        京都 | e.txt f.txt
        大学 北京 | f.txt
        データ 5月 한국 | e.txt
        テータ |
        """;
    for (String row : table.lines().toList()) {
      String[] sides = row.split("\\|", -1);
      assertThat(ranked(sides[0]))
          .as(sides[0])
          .containsExactlyInAnyOrderElementsOf(
              Stream.of(sides[1].split(" ")).filter(name -> !name.isEmpty()).toList());
    }
    assertThat(ranked(condition("fox nail zebra -example", true), null, 9))
        .containsExactly("a.txt");
  }

  @Test
  void rankingPrefersNamesRepeatsShortTextsAndRareWords() {
    String filler = " filler".repeat(30);
    IntStream.range(0, 20).forEach(i -> add("other" + i, "common" + filler));
    add(
        "long",
        "apple" + filler.repeat(5),
        "once",
        "apple" + filler,
        "often",
        "apple ".repeat(9) + filler,
        "apple",
        filler);
    assertThat(ranked("apple")).containsExactly("apple", "often", "once", "long");
    assertThat(ranked(condition("common apple", true), null, 4))
        .noneMatch(name -> name.startsWith("other"));
  }

  @Test
  void limitsAndCandidatesApplyBeforeTheCut() {
    add("a", "word word", "b", "word and some more", "c", "other");
    Condition word = condition("word", false);
    assertThat(ranked(word, null, 0)).isEmpty();
    assertThat(ranked(word, null, Integer.MAX_VALUE)).containsExactly("a", "b");
    assertThat(ranked(word, List.of(1L, 2L), 1)).containsExactly("b");
    assertThat(ranked(word, List.of(), 1)).isEmpty();
  }

  @Test
  void onlyCommittedChangesShowAndLast() {
    add("a", "first", "b", "second");
    index.put(0, analyzer.fields(Name.of("a"), "replaced"));
    index.remove(1);
    index.remove(77);
    assertThat(ranked("first OR second")).hasSize(2);
    index.commit();
    index.put(1, analyzer.fields(Name.of("b"), "lost"));
    close();
    open();
    index.verify();
    assertThat(index.size()).isEqualTo(1);
    assertThat(ranked("first OR second OR lost")).isEmpty();
    assertThat(ranked("replaced")).containsExactly("a");
  }

  @Test
  void noTextIsAnError() {
    add("a", "text \uD83D\uDE00 " + "x".repeat(5000));
    List<String> pieces =
        List.of(
            "\"",
            "-",
            "*",
            "~",
            "~2",
            " ",
            " OR ",
            "(",
            ")",
            ":",
            "\\",
            "name:",
            "ext:",
            "a",
            "é",
            "c++",
            "c#",
            "字",
            "'",
            "\0",
            "\uD83D\uDE00",
            "\uDCE9",
            "NEAR",
            "^",
            "[",
            "ͺ",
            "ﷺ");
    Random random = new Random(1);
    for (int i = 0; i < 400; i++) {
      String text =
          random.ints(6, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
      assertThat(ranked("text OR absent " + text).size()).as(text).isLessThan(2);
    }
    assertThat(ranked("\uD83D\uDE00 " + "x".repeat(3000))).containsExactly("a");
  }
}
