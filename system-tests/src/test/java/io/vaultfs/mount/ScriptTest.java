package io.vaultfs.mount;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

/** A test that gives each script a scratch folder of its own. */
@Tag("slow")
abstract class ScriptTest {
  @TempDir private Path scratch;

  final void run(String script, String adapter, String backend) throws IOException {
    Script.run(scratch, adapter, backend, ". \"$SCRIPTS/" + script + "\"");
  }

  @AfterEach
  final void cleanUp() throws IOException {
    Script.cleanUp(scratch);
  }
}
