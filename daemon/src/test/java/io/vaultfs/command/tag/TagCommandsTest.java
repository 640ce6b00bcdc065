package io.vaultfs.command.tag;

import static org.assertj.core.api.Assertions.assertThat;

import io.vaultfs.testing.CommandLineTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TagCommandsTest extends CommandLineTest {
  private static final String NO_FILE = "/nothing does not exist";
  private static final String NO_TAG = "there is no tag 'none'";

  @BeforeEach
  void tagFiles() {
    drive.save("/a", "text");
    drive.save("/b", "text");
    given("tag add work /a /b", "tag add draft /b");
  }

  @Test
  void addCountsTheFilesThatChanged() {
    assertPrints("tag add draft /a /b", "", "{changed: 1}");
    assertThat(drive.list("/.vault/tags/draft")).containsExactly("a", "b");
    assertFails("tag add draft /nothing", 1, NO_FILE);
  }

  @Test
  void removeLeavesOtherFilesTagged() {
    assertPrints("tag remove work /a", "", "{changed: 1}");
    assertThat(drive.list("/.vault/tags/work")).containsExactly("b");
    assertFails("tag remove work /nothing", 1, NO_FILE);
  }

  @Test
  void listShowsAllTagsOrThoseOfOneFile() {
    assertPrints(
        "tag list",
        "1  draft\n2  work",
        "[{name: 'draft', color: null, files: 1}, {name: 'work', files: 2}]");
    assertPrints("tag list /a", "work", "[{name: 'work'}]");
    assertFails("tag list /nothing", 1, NO_FILE);
  }

  @Test
  void findEvaluatesAnExpression() {
    assertPrints("tag find work and not draft", "/a", "['/a']");
    assertFails("tag find (work", 2, "the tag expression needs ')' at its end");
  }

  @Test
  void renameReachesEveryFile() {
    assertPrints("tag rename work job", "Renamed 'work' to 'job' on 2 files.", "{changed: 2}");
    assertThat(drive.list("/.vault/tags")).containsExactly("draft", "job");
    assertFails("tag rename none other", 1, NO_TAG);
  }

  @Test
  void deleteNeedsConsent() {
    assertFails("tag delete work", 1, "this would take 'work' off 2 files; pass --yes");
    assertPrints("tag delete work --yes", "Took 'work' off 2 files.", "{changed: 2}");
    assertThat(drive.list("/.vault/tags")).containsExactly("draft");
    assertFails("tag delete none --yes", 1, NO_TAG);
  }

  @Test
  void colorIsKept() {
    assertPrints("tag color work red", "", "{name: 'work', color: 'red', files: 2}");
    assertFails("tag color work plaid", 2, "'plaid' is not a colour");
    assertThat(vault.tags().describe("work").color()).isEqualTo("red");
  }
}
