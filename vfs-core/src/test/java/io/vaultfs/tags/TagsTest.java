package io.vaultfs.tags;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.When;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.BackendsTest;
import io.vaultfs.testing.Drive;
import io.vaultfs.tree.TagList;
import io.vaultfs.views.Finder;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tags and metadata: the index, inheritance, history and the folders. */
class TagsTest extends BackendsTest {
  private void tag(String tags, String... paths) {
    vault.tags().add(List.of(tags.split(",")), Stream.of(paths).map(VaultPath::parse).toList());
  }

  private void setTags(String path, String value) {
    vault
        .vfs()
        .setXattr(
            drive.stat(path).ino(),
            TagList.ATTRIBUTE,
            ByteText.encode(value),
            XattrMode.CREATE_OR_REPLACE);
  }

  private String find(String expression) {
    return vault.tags().find(vault.tags().expression(expression)).stream()
        .map(VaultPath::toString)
        .collect(Collectors.joining(" "));
  }

  @Test
  void expressionsMeanWhatTheySay() {
    List.of("/a", "/b", "/c", "/plain").forEach(path -> drive.save(path, "x"));
    drive.mkdir("/d", "/untagged");
    tag("work", "/a", "/b", "/d");
    tag("tax 2026,v1.0,日本", "/b", "/c");
    tag("rock and roll,not,cafe\u0301", "/c");
    reopen();
    assertThat(find("work AND tax 2026")).isEqualTo("/b");
    assertThat(find("work not 日本")).isEqualTo("/a /d");
    assertThat(find("café or work and not v1.0")).isEqualTo("/a /c /d");
    assertThat(find("(café or work) and not(v1.0)")).isEqualTo("/a /d");
    assertThat(find("not work")).isEqualTo("/c /plain");
    assertThat(find("not 日本 or not work")).isEqualTo("/a /c /d /plain");
    assertThat(find("rock and roll")).isEqualTo("/c");
    assertThat(find("'not' and \"rock and roll\"")).isEqualTo("/c");
    assertThat(find("Work")).isEmpty();
    assertRefused(Reason.INVALID, "needs a tag at its end", () -> find("work and"));
    assertRefused(Reason.INVALID, "needs ')'", () -> find("(work"));
    assertRefused(Reason.INVALID, "a closing quote", () -> find("\"work"));
    assertRefused(Reason.INVALID, "32 levels", () -> find("(".repeat(2000) + "a"));
  }

  @Test
  void valueSetByAttributeIsNeverLost() {
    drive.save("/f", "x");
    String longTag = "x".repeat(600);
    String odd = " a/b ,caf\uDCE9," + longTag;
    setTags("/f", odd);
    tag("new", "/f");
    vault.tags().remove(List.of("new"), List.of(path("/f")));
    assertThat(vault.metadata().get(path("/f"), "xdg.tags")).isEqualTo(odd);
    assertThat(find("a/b and caf\uDCE9 and " + longTag)).isEqualTo("/f");
    assertThat(find(longTag + "y")).isEmpty();
    assertThat(drive.list("/.vault/tags/a∕b")).containsExactly("f");
    assertRefused(Reason.INVALID, "slash", () -> tag("a/c", "/f"));
    assertRefused(Reason.INVALID, "comma", () -> vault.tags().rename("a/b", "a,b"));
  }

  @Test
  void addingIsAllOrNothing() {
    drive.save("/f", "x");
    assertRefused(Reason.NOT_FOUND, "/missing does not exist", () -> tag("t", "/f", "/missing"));
    assertThat(vault.tags().list()).isEmpty();
  }

  @Test
  void renameJoinsAndDeleteForgets() {
    drive.save("/a", "x");
    drive.save("/b", "x");
    tag("old", "/a", "/b");
    tag("new", "/b");
    vault.tags().color("old", "#F80");
    vault.tags().color("unused", "Grey");
    assertThat(vault.tags().rename("old", "new")).isEqualTo(2);
    assertThat(vault.tags().list())
        .containsExactly(new Tag("new", "#ff8800", 2), new Tag("unused", "gray", 0));
    assertThat(drive.list("/.vault/tags/unused")).isEmpty();
    vault.tags().delete("new");
    assertThat(drive.list("/.vault/tags")).containsExactly("unused");
    assertThat(vault.vfs().listXattrs(drive.stat("/a").ino())).isEmpty();
  }

  @Test
  void fileThatTakesOverNameInheritsWhatItDoesNotBring() {
    drive.save("/f", "one");
    tag("kept", "/f");
    vault.metadata().set(path("/f"), "state", "draft");
    drive.save("/tmp", "two");
    drive.move("/tmp", "/f");
    drive.move("/f", "/f~");
    drive.save("/f", "three");
    drive.remove("/f~");
    drive.remove("/f");
    clock.advance(Duration.ofSeconds(9));
    drive.save("/f", "four");
    assertThat(find("kept")).isEqualTo("/f");
    drive.save("/tmp", "five");
    assertThat(vault.tags().of(path("/tmp"))).isEmpty();
    tag("own", "/tmp");
    drive.move("/tmp", "/f");
    assertThat(vault.tags().of(path("/f"))).containsExactly("own");
    assertThat(vault.metadata().list(path("/f"))).isEqualTo(Map.of("state", "draft"));
    drive.remove("/f");
    clock.advance(Duration.ofSeconds(11));
    drive.save("/f", "six");
    assertThat(vault.vfs().listXattrs(drive.stat("/f").ino())).isEmpty();
  }

  @Test
  void strangerInheritsNothingFromPrivateFile() {
    drive.save("/f", "x");
    tag("secret", "/f");
    vault.vfs().change(drive.stat("/f").ino(), AttributeChange.ofMode(0600));
    drive.remove("/f");
    vault.vfs().create(drive.link("/f"), NewFile.file(new Access(0644, 7, 7)));
    assertThat(find("secret")).isEmpty();
  }

  @Test
  void historyKeepsTagsAndTheIndexFollows() {
    drive.mkdir("/d");
    drive.save("/d/f", "x");
    tag("then", "/d/f");
    vault.history().snapshots().create("s");
    vault.tags().rename("then", "now");
    drive.remove("/d");
    clock.advance(Duration.ofMinutes(1));
    assertThat(find("now or then")).isEmpty();
    vault.restorer().restore(path("/d"), When.LATEST, path("/d"), Progress.NONE);
    assertThat(find("now")).isEqualTo("/d/f");
    vault
        .restorer()
        .restore(path("/d"), vault.history().snapshot("s"), path("/copy"), Progress.NONE);
    assertThat(find("then")).isEqualTo("/copy/f");
    vault.restorer().rollBack("s", ZoneOffset.UTC);
    assertThat(vault.tags().list()).containsExactly(new Tag("then", null, 1));
    assertThat(find("then")).isEqualTo("/d/f");
  }

  @Test
  void folderHasUniqueRelativeLinksAndStaysCurrent() {
    drive.mkdir("/a", "/b", "/.Trash-1000");
    List<String> files = List.of("/a/f.txt", "/b/f.txt", "/f (2).txt", "/.Trash-1000/gone");
    files.forEach(path -> drive.save(path, "x"));
    tag("t", files.toArray(String[]::new));
    assertThat(drive.list("/.vault/tags/t")).containsExactly("f (2).txt", "f (3).txt", "f.txt");
    drive.move("/b", "/c");
    assertThat(drive.list("/.vault/tags/t")).hasSize(3);
    assertThat(vault.vfs().readLink(drive.stat("/.vault/tags/t/f (3).txt").ino()))
        .isEqualTo("../../../c/f.txt");
    assertThat(drive.exists("/.vault/tags/t and (")).isFalse();
  }

  @Test
  void userSeesOnlyWhatTheyCouldRead() {
    drive.mkdir("/private");
    List.of("/open", "/group", "/closed", "/private/f").forEach(path -> drive.save(path, "x"));
    tag("t", "/open", "/group", "/closed", "/private/f");
    tag("hidden", "/closed");
    Map.of("/group", 0640, "/closed", 0600, "/private", 0711)
        .forEach(
            (path, mode) ->
                vault.vfs().change(drive.stat(path).ino(), AttributeChange.ofMode(mode)));
    AtomicReference<Caller> caller = new AtomicReference<>(new Caller(1000, Set.of()));
    Drive shared = new Drive(vault.vfs(Finder.NONE, caller::get));
    assertThat(shared.list("/.vault/tags/t")).containsExactly("closed", "f", "group", "open");
    caller.set(new Caller(7, Set.of(1000)));
    assertThat(shared.exists("/.vault/tags/t/closed")).isFalse();
    assertThat(shared.list("/.vault/tags/t")).containsExactly("group", "open");
    assertThat(shared.list("/.vault/tags")).containsExactly("t");
  }
}
