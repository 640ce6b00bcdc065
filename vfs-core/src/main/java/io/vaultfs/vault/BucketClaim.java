package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The note by which one folder, and no copy of it, has the use of a bucket.
 *
 * @param token what the bucket's claim was last set to
 * @param next what it is being set to, or empty
 * @param sparing whether the packs may be another folder's too, so that none is to be deleted
 */
record BucketClaim(String token, String next, Home home, boolean sparing) {
  /**
   * Where a folder is.
   *
   * @param inodes the numbers of the folder and of its metadata, which a rename keeps and a copy
   *     does not
   */
  record Home(String machine, Path path, String inodes) {
    static Home of(VaultFolder folder) throws IOException {
      Path machineId = Path.of("/etc/machine-id");
      List<String> inodes = new ArrayList<>();
      for (Path part : List.of(folder.path(), folder.metadata())) {
        inodes.add(Files.getAttribute(part, "unix:ino").toString());
      }
      return new Home(
          Files.isReadable(machineId) ? Files.readString(machineId, ISO_8859_1).strip() : "",
          folder.path(),
          String.join(" ", inodes));
    }

    /** Where the folder is now, if it is still here or was only renamed, and is not that one. */
    Optional<Path> findApartFrom(VaultFolder other) {
      List<Path> places = new ArrayList<>(List.of(path));
      try {
        places.addAll(Files.exists(path) ? List.of() : HostFiles.list(path.resolveSibling(".")));
      } catch (IOException gone) {
        // Nor is it beside its old place, then.
      }
      return places.stream().filter(place -> isAt(place, other)).map(Path::normalize).findFirst();
    }

    private boolean isAt(Path place, VaultFolder other) {
      try {
        return of(new VaultFolder(place)).inodes.equals(inodes)
            && !Files.isSameFile(place, other.path());
      } catch (IOException noVault) {
        return false;
      }
    }
  }

  boolean holds(String claim) {
    return claim.equals(token) || (!next.isEmpty() && claim.equals(next));
  }

  BucketClaim with(String newToken, String newNext) {
    return new BucketClaim(newToken, newNext, home, sparing);
  }

  /** It is kept with the records, so that it goes back in time when they are put back. */
  private static Path fileOf(VaultFolder folder) {
    return folder.note("bucket");
  }

  static Optional<BucketClaim> read(VaultFolder folder) throws IOException {
    if (Files.notExists(fileOf(folder))) {
      return Optional.empty();
    }
    String[] lines = new String(Files.readAllBytes(fileOf(folder)), UTF_8).split("\n", 6);
    if (lines.length < 6 || !lines[5].matches("/[^\\x00]*")) {
      throw new VfsException(
          Reason.NOT_PERMITTED, fileOf(folder) + " is damaged; 'vaultfs adopt' writes it anew");
    }
    return Optional.of(
        new BucketClaim(
            lines[0],
            lines[1],
            new Home(lines[3], Path.of(lines[5]), lines[4]),
            !lines[2].equals("deletes")));
  }

  void write(VaultFolder folder) throws IOException {
    String text =
        String.join(
            "\n",
            token,
            next,
            sparing ? "spares" : "deletes",
            home.machine,
            home.inodes,
            home.path.toString());
    HostFiles.replace(fileOf(folder), text.getBytes(UTF_8));
  }
}
