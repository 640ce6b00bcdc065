package io.vaultfs.system;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Caller;
import io.vaultfs.search.index.Hit;
import io.vaultfs.search.index.Index;
import io.vaultfs.search.index.SearchRequest;
import io.vaultfs.search.query.Query;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.Drive;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The index of a vault, with its real child process. */
class SearchTest extends VaultTest {
  private Index index;

  @BeforeEach
  void openIndex() {
    index = Index.onDemand(vault);
  }

  @AfterEach
  void closeIndex() {
    index.close();
  }

  private List<Hit> hits(String query, String under, int limit, boolean history) {
    List<Query> queries = Query.parse(query, false, clock.instant(), ZoneOffset.UTC);
    return index.search(
        new SearchRequest(
            queries,
            path(under),
            limit,
            history ? SearchRequest.Way.HISTORY : SearchRequest.Way.WORDS),
        Progress.NONE);
  }

  private List<String> find(String query) {
    return hits(query, "/", 100, false).stream()
        .map(hit -> hit.path().toString())
        .sorted()
        .toList();
  }

  private List<String> findInHistory(String query) {
    return hits(query, "/", 100, true).stream()
        .map(
            hit ->
                hit.path() + " " + hit.version() + " " + hit.state() + " " + hit.snippet().text())
        .sorted()
        .toList();
  }

  private static String rtf(String text) {
    return "{\\rtf1\\ansi " + text + "\\par}";
  }

  @Test
  void followsTheTreeAndIndexesNothingTwice() {
    drive.mkdir("/docs", "/.git", "/.git/inner", "/.Trash-1000");
    drive.save("/docs/a.rtf", rtf("walrus"));
    drive.save("/docs/.a.rtf.swp", "walrus");
    drive.save("/.git/inner/b.txt", "walrus");
    assertThat(find("walrus")).containsExactly("/docs/a.rtf");
    long documents = index.status().documents();

    drive.move("/docs", "/.Trash-1000/docs");
    assertThat(find("walrus")).isEmpty();
    drive.mkdir("/.Trash-1000/docs/docs");
    drive.move("/.Trash-1000/docs", "/docs");
    drive.save("/a.rtf", rtf("walrus"));
    assertThat(find("walrus")).containsExactly("/a.rtf", "/docs/a.rtf");
    assertThat(index.status().documents()).isEqualTo(documents);

    drive.move("/a.rtf", "/renamed.rtf");
    drive.move("/.git/inner", "/inner");
    vault.vfs().link(drive.stat("/inner/b.txt").ino(), drive.link("/twin.txt"));
    drive.remove("/docs");
    assertThat(find("walrus")).containsExactly("/inner/b.txt", "/renamed.rtf", "/twin.txt");
    assertThat(find("walrus renamed OR twin")).containsExactly("/renamed.rtf", "/twin.txt");
    assertThat(index.status().extracted()).isEqualTo(1);
  }

  @Test
  void filtersApplyBeforeTheLimit() {
    drive.mkdir("/sub");
    IntStream.range(0, 100).forEach(i -> drive.save("/f" + i, "word word word"));
    clock.advance(Duration.ofDays(3));
    drive.save("/sub/weak", "word among a good many others that lower its score");
    drive.save("/other", "nothing");
    vault.tags().add(List.of("my tag"), List.of(path("/sub/weak"), path("/other")));
    for (String query : List.of("word tag:\"my tag\"", "word modified:1d", "word -modified:>2d")) {
      assertThat(hits(query, "/", 1, false))
          .as(query)
          .extracting(Hit::path)
          .containsExactly(path("/sub/weak"));
    }
    assertThat(hits("word", "/sub", 1, false))
        .extracting(Hit::path)
        .containsExactly(path("/sub/weak"));
    assertThat(find("tag:\"my tag\" OR name:f7")).containsExactly("/f7", "/other", "/sub/weak");
    vault.vfs().change(drive.stat("/sub").ino(), AttributeChange.ofMode(0700));
    assertThat(index.find("among OR nothing", new Caller(7, Set.of())))
        .containsExactly(path("/other"));
  }

  @Test
  void historySaysWhichVersionMatchedUntilItIsPrunedOrPurged() throws IOException {
    drive.save("/f", "first otter", "second", "third otter");
    drive.save("/gone", "old otter", "last otter");
    drive.save("/secret.rtf", rtf("xylophonist"));
    drive.remove("/gone");
    assertThat(find("otter")).containsExactly("/f");
    assertThat(findInHistory("otter"))
        .containsExactly(
            "/f 1 OLD first otter",
            "/f 3 CURRENT third otter",
            "/gone 1 DELETED old otter",
            "/gone 2 DELETED last otter");
    forgetHistory(1);
    assertThat(findInHistory("otter")).containsExactly("/f 3 CURRENT third otter");
    assertThat(index.status().documents()).isEqualTo(2);

    assertThat(indexHolds("xylophon")).isTrue();
    vault.maintenance().purge(path("/secret.rtf"), false, Progress.NONE);
    assertThat(findInHistory("xylophonist OR third")).containsExactly("/f 3 CURRENT third otter");
    assertThat(indexHolds("xylophon")).isFalse();
  }

  private List<Path> indexFiles() throws IOException {
    try (Stream<Path> files = Files.walk(vault.folder().index())) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  private boolean indexHolds(String text) throws IOException {
    boolean found = false;
    for (Path file : indexFiles()) {
      found |= Files.readString(file, ISO_8859_1).contains(text);
    }
    return found;
  }

  @ParameterizedTest
  @CsvSource({"auto, catalog.*", "auto, .*\\.idx", "auto, meta.json", "fts5, fts5.*"})
  @Tag("long")
  void damagedIndexIsMadeAgain(String engine, String files) throws IOException {
    vault.settings().set(Setting.SEARCH_ENGINE, engine);
    drive.save("/f", "heron");
    assertThat(find("heron")).containsExactly("/f");
    assertThat(index.status().engine()).isEqualTo(engine.replace("auto", "tantivy"));
    index.close();
    for (Path file : indexFiles()) {
      if (file.getFileName().toString().matches(files)) {
        Files.write(file, Drive.randomBytes(1, (int) Files.size(file)));
      }
    }
    openIndex();
    assertThat(find("heron")).containsExactly("/f");
  }

  @Test
  @Tag("long")
  void survivesLosingItsProcessAndItsFolder() throws IOException {
    drive.save("/a", "heron");
    assertThat(find("heron")).containsExactly("/a");
    ProcessHandle.of(index.status().pid()).orElseThrow().destroyForcibly();
    drive.save("/b", "heron");
    assertThat(find("heron")).containsExactly("/a", "/b");
    HostFiles.deleteTree(vault.folder().index());
    assertThat(find("heron")).containsExactly("/a", "/b");
  }

  @Test
  void skippedFilesKeepTheirNamesAndSayWhy() throws IOException {
    drive.save("/damaged.txt", "lost words");
    sync();
    Files.writeString(vault.folder().packs().resolve("00000/00000001.pack"), "x".repeat(100));
    closeIndex();
    reopen();
    openIndex();
    vault.settings().set(Setting.SEARCH_TIMEOUT, "0.01s");
    drive.save("/slow.rtf", rtf("words"));
    drive.save("/huge.txt", "words ".repeat(6 << 20));
    drive.write("/photo.jpg", Drive.randomBytes(1, 5000));
    assertThat(find("words")).isEmpty();
    assertThat(find("slow OR huge OR photo OR damaged")).hasSize(4);
    assertThat(index.status().skipped())
        .extracting(each -> each.path() + " " + each.reason())
        .containsExactly(
            "/damaged.txt failed 3 times: pack 1 is damaged at offset 8",
            "/huge.txt too large: it has 36.0 MiB and the limit is 32.0 MiB",
            "/slow.rtf too slow: reading it took over 0.01s");
  }
}
