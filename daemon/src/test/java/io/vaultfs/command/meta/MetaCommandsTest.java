package io.vaultfs.command.meta;

import io.vaultfs.testing.CommandLineTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetaCommandsTest extends CommandLineTest {
  @BeforeEach
  void setOneKey() {
    drive.save("/invoice", "text");
    given("meta set /invoice status open");
  }

  @Test
  void getPrintsWhatWasSetLast() {
    assertPrints("meta set /invoice status paid", "", "{status: 'paid'}");
    assertPrints("meta get /invoice status", "paid", "'paid'");
    assertFails("meta set /nothing status paid", 1, "/nothing does not exist");
    assertFails("meta get /invoice due", 1, "/invoice has no key 'due'");
  }

  @Test
  void listIsSortedByKey() {
    given("meta set /invoice due May");
    assertPrints("meta list /invoice", "due = May\nstatus = open", "{due: 'May', status: 'open'}");
    assertFails("meta list /nothing", 1, "/nothing does not exist");
  }

  @Test
  void unsetRemovesTheKey() {
    assertPrints("meta unset /invoice status", "", "{status: 'open'}");
    assertFails("meta unset /invoice status", 1, "/invoice has no key 'status'");
  }
}
