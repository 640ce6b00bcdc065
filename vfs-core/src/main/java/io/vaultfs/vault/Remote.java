package io.vaultfs.vault;

import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;

/**
 * The file in which a vault's folder names the servers that it uses. It holds no secret.
 *
 * @param claim the token with which this folder has claimed the store, or empty
 */
record Remote(String database, String store, String claim) {
  static final Remote NONE = new Remote("", "", "");

  static Remote read(VaultFolder folder) throws IOException {
    if (!Files.exists(folder.remote())) {
      return NONE;
    }
    Map<String, String> values = new HashMap<>();
    for (String line : ByteText.decode(Files.readAllBytes(folder.remote())).lines().toList()) {
      String[] parts = line.replace("\uFEFF", "").split("=", 2);
      values.put(parts[0].strip(), parts[parts.length - 1].strip());
    }
    if (values.getOrDefault("store", "").isEmpty()) {
      throw VfsException.damaged(folder.remote() + " lacks the line 'store = ADDRESS'");
    }
    return new Remote(
        values.getOrDefault("database", ""),
        values.getOrDefault("store", ""),
        values.getOrDefault("claim", ""));
  }

  void write(VaultFolder folder) throws IOException {
    if (equals(NONE)) {
      Files.deleteIfExists(folder.remote());
    } else {
      HostFiles.replace(
          folder.remote(),
          ByteText.encode(
              "database = " + database + "\nstore = " + store + "\nclaim = " + claim + "\n"));
    }
  }
}
