package io.vaultfs.system;

import io.vaultfs.testing.CommandLineTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The commands that start the search process. */
class IndexingCommandsTest extends CommandLineTest {
  @Test
  void searchFindsWhatTheIndexHasTakenIn() {
    drive.save("/zoo", "seals\nand a walrus\n");
    assertPrints("index wait", "", "{documents: 1, backlog: 0}");
    assertPrints(
        "search walrus",
        "/zoo:2: and a walrus",
        "[{path: '/zoo', snippet: 'and a walrus', lines: [2, 2], highlights: [[6, 12]]}]");
    drive.save("/farm", "sheep");
    assertPrints("index rebuild", "Indexed 2 documents.", "{documents: 2, backlog: 0}");
  }

  @Test
  @Tag("long")
  void similarFindsTheFileOnTheSameSubject() {
    drive.save("/pets", "Our puppy barks at the postman.");
    drive.save("/kennel", "A kennel for dogs.");
    drive.save("/bank", "The invoice must be paid by bank transfer.");
    given("config set search.semantic true");
    assertPrints(
        "similar /pets --limit 1",
        "/kennel:1: A kennel for dogs.",
        "[{path: '/kennel', snippet: 'A kennel for dogs.'}]");
  }
}
