package io.vaultfs.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.When;
import io.vaultfs.search.index.Hit;
import io.vaultfs.search.index.Index;
import io.vaultfs.search.index.IndexStatus;
import io.vaultfs.search.index.SearchRequest;
import io.vaultfs.search.match.Snippet;
import io.vaultfs.search.meaning.EmbeddingCache;
import io.vaultfs.search.query.Query;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Installation;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.VaultTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Search by meaning, with the real model in the real child process. */
@Tag("long")
class MeaningTest extends VaultTest {
  private static final String PETS =
      "Our puppy chews on bones and barks at the postman every morning. ".repeat(4) + "\n\n";
  private static final String MONEY =
      "The invoice must be paid within thirty days by bank transfer. ".repeat(4) + "\n\n";
  private static final String SAILING =
      "We hoisted the mainsail and steered the yacht out of the harbour. ".repeat(4) + "\n\n";

  private Index index;

  @BeforeEach
  void fill() {
    index = Index.onDemand(vault);
    drive.mkdir("/d");
    drive.save("/pets", PETS);
    drive.save("/d/mixed", MONEY + SAILING);
    drive.save("/kennel.md", "A kennel for hounds and terriers.");
  }

  @AfterEach
  void closeIndex() {
    index.close();
  }

  private List<Hit> hits(String query, SearchRequest.Way way, String under) {
    return index.search(
        new SearchRequest(
            Query.parse(query, true, clock.instant(), ZoneOffset.UTC), path(under), 2, way),
        Progress.NONE);
  }

  private List<String> find(String query) {
    return hits(query, SearchRequest.Way.MEANING, "/").stream()
        .map(hit -> hit.path().toString())
        .toList();
  }

  private String counts() {
    index.awaitCaughtUp(Progress.NONE);
    IndexStatus.Semantic status = index.status().semantic();
    return status.passages() + " passages, " + status.embedded() + " embedded";
  }

  private List<String> indexParts() throws IOException {
    return HostFiles.list(vault.folder().index()).stream()
        .map(part -> part.getFileName().toString())
        .filter(name -> name.matches("(vectors|embeddings).*"))
        .toList();
  }

  @Test
  void findsWhatIsMeantOnceItIsOn() throws IOException {
    assertRefused(Reason.NOT_SUPPORTED, "config set search.semantic true", () -> find("dog"));
    index.awaitCaughtUp(Progress.NONE);
    assertThat(indexParts()).isEmpty();
    vault.settings().set(Setting.SEARCH_SEMANTIC, "true");

    assertThat(find("dog")).containsExactlyInAnyOrder("/pets", "/kennel.md");
    Snippet boat = hits("a trip by boat", SearchRequest.Way.MEANING, "/").get(0).snippet();
    assertThat(boat.firstLine() + ":" + boat.lastLine() + " " + boat.text())
        .startsWith("3:3 We hoisted");
    assertThat(find("dog -ext:md")).containsExactly("/pets", "/d/mixed");
    assertThat(hits("dog", SearchRequest.Way.MEANING, "/d"))
        .extracting(Hit::path)
        .containsExactly(path("/d/mixed"));
    vault.tags().add(List.of("t"), List.of(path("/d/mixed")));
    assertThat(find("dog tag:t")).containsExactly("/d/mixed");
    assertThat(hits("dog postman", SearchRequest.Way.HYBRID, "/"))
        .extracting(Hit::path)
        .containsExactly(path("/pets"), path("/kennel.md"));
    assertThat(index.similar(path("/pets"), VaultPath.ROOT, 1, Progress.NONE))
        .extracting(Hit::path)
        .containsExactly(path("/kennel.md"));
    vault.vfs().change(drive.stat("/pets").ino(), AttributeChange.ofMode(0600));
    assertThat(index.find("~dog", new Caller(7, Set.of())))
        .containsExactly(path("/kennel.md"), path("/d/mixed"));

    vault.settings().set(Setting.SEARCH_SEMANTIC, "false");
    index.awaitCaughtUp(Progress.NONE);
    assertThat(indexParts()).noneMatch(name -> name.startsWith("vectors"));
  }

  @Test
  void embedsOnlyWhatIsNew() throws IOException {
    vault.settings().set(Setting.SEARCH_SEMANTIC, "true");
    assertThat(counts()).isEqualTo("4 passages, 4 embedded");
    drive.move("/pets", "/moved");
    drive.save("/copy", PETS);
    assertThat(counts()).isEqualTo("5 passages, 4 embedded");
    drive.save("/d/mixed", MONEY.replace("thirty", "ten") + SAILING);
    drive.remove("/kennel.md");
    assertThat(counts()).isEqualTo("4 passages, 5 embedded");
    vault.restorer().restore(path("/kennel.md"), When.LATEST, path("/kennel.md"), Progress.NONE);
    assertThat(counts()).isEqualTo("5 passages, 5 embedded");

    index.close();
    for (String part : indexParts()) {
      if (part.startsWith("vectors")) {
        HostFiles.deleteTree(vault.folder().index().resolve(part));
      }
    }
    index = Index.onDemand(vault);
    assertThat(counts()).isEqualTo("5 passages, 5 embedded");

    vault.maintenance().purge(path("/kennel.md"), false, Progress.NONE);
    assertThat(counts()).isEqualTo("4 passages, 0 embedded");
    drive.save("/again", "A kennel for hounds and terriers.");
    assertThat(counts()).isEqualTo("5 passages, 1 embedded");
  }

  @Test
  void anotherModelStartsAnotherIndexAndLostCacheCostsOnlyTime() throws IOException {
    Path model = Files.createDirectory(folder.resolveSibling("mine"));
    vault.settings().set(Setting.SEARCH_SEMANTIC, "true");
    assertThat(find("boat")).startsWith("/d/mixed");
    vault.settings().set(Setting.SEARCH_MODEL, model.toString());
    assertRefused(Reason.INVALID, "there is no model.onnx", () -> find("boat"));

    Path own = Installation.home().resolve("search-lib/onnx");
    Files.copy(own.resolve("all-minilm-l6-v2-q.onnx"), model.resolve("model.onnx"));
    Files.copy(own.resolve("all-minilm-l6-v2-q-tokenizer.json"), model.resolve("tokenizer.json"));
    index.close();
    Files.writeString(
        vault.folder().index().resolve(EmbeddingCache.FILE_NAME), "rubbish".repeat(1000));
    Files.deleteIfExists(vault.folder().index().resolve(EmbeddingCache.FILE_NAME + "-wal"));
    index = Index.onDemand(vault);
    assertThat(find("boat")).startsWith("/d/mixed");
    assertThat(indexParts())
        .filteredOn(name -> name.startsWith("vectors"))
        .singleElement()
        .asString()
        .matches("vectors-mine-\\w{12}-384");
  }
}
