package io.vaultfs.seal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * This device's Ed25519 key, and its note of each vault's last seal, in a folder outside the vault.
 */
public record DeviceKey(Path folder) {
  private static final String ALGORITHM = "Ed25519";
  private static final Pattern PEM = Pattern.compile("(?s)-----BEGIN (\\w+) KEY-----(.*?)-----END");
  private static final int FINGERPRINT_DIGITS = 32;

  private Path file() {
    return folder.resolve("device.key");
  }

  static String fingerprint(String publicKey) {
    return Hash.digest(HexFormat.of().parseHex(publicKey))
        .toString()
        .substring(0, FINGERPRINT_DIGITS);
  }

  /** In hex. Empty until something has been sealed here. */
  Optional<String> publicKey() {
    return Files.notExists(file())
        ? Optional.empty()
        : Optional.of(HexFormat.of().formatHex(read("PUBLIC")));
  }

  /** Makes the key if there is none, and returns its public half. */
  String ensure() {
    try {
      if (Files.notExists(file())) {
        KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
        Files.createDirectories(folder, HostFiles.PRIVATE_FOLDER);
        Path draft = Files.createTempFile(folder, "device", ".new", HostFiles.PRIVATE_FILE);
        Files.writeString(
            draft,
            pem("PRIVATE", pair.getPrivate().getEncoded())
                + pem("PUBLIC", pair.getPublic().getEncoded()));
        publish(draft);
      }
    } catch (IOException | GeneralSecurityException e) {
      throw VfsException.io("cannot make the key " + file(), e);
    }
    return publicKey().orElseThrow();
  }

  /** By a link, which unlike a rename cannot replace a key that another process has just made. */
  private void publish(Path draft) throws IOException {
    try {
      HostFiles.sync(draft);
      Files.createLink(file(), draft);
    } catch (FileAlreadyExistsException theirsServes) {
      // Either key is as good as the other.
    } finally {
      Files.delete(draft);
    }
    HostFiles.sync(folder);
  }

  private static String pem(String half, byte[] key) {
    return "-----BEGIN "
        + half
        + " KEY-----\n"
        + Base64.getEncoder().encodeToString(key)
        + "\n-----END "
        + half
        + " KEY-----\n";
  }

  private byte[] read(String half) {
    try {
      return PEM.matcher(Files.readString(file(), ISO_8859_1))
          .results()
          .filter(block -> block.group(1).equals(half))
          .map(block -> Base64.getMimeDecoder().decode(block.group(2)))
          .findFirst()
          .orElseThrow(
              () -> new IOException("it holds no " + half.toLowerCase(Locale.ROOT) + " key"));
    } catch (IOException | IllegalArgumentException e) {
      throw VfsException.io("cannot read " + file(), e);
    }
  }

  String sign(byte[] statement) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initSign(
          KeyFactory.getInstance(ALGORITHM)
              .generatePrivate(new PKCS8EncodedKeySpec(read("PRIVATE"))));
      signature.update(statement);
      return HexFormat.of().formatHex(signature.sign());
    } catch (GeneralSecurityException e) {
      throw VfsException.io("cannot sign with " + file(), e);
    }
  }

  static boolean isSigned(Seal seal) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initVerify(
          KeyFactory.getInstance(ALGORITHM)
              .generatePublic(new X509EncodedKeySpec(HexFormat.of().parseHex(seal.key()))));
      signature.update(seal.statement());
      return signature.verify(HexFormat.of().parseHex(seal.signature()));
    } catch (GeneralSecurityException | RuntimeException malformed) {
      return false;
    }
  }

  Path noteOf(long vaultId) {
    return folder.resolve("last-seal-" + Long.toHexString(vaultId));
  }

  /** A chain alone cannot show that its newest seals have been cut off. */
  void remember(long vaultId, Seal seal) {
    try {
      HostFiles.replace(noteOf(vaultId), (seal.hash() + "\n").getBytes(US_ASCII));
    } catch (IOException e) {
      throw VfsException.io("the seal is made, but " + noteOf(vaultId) + " cannot be written", e);
    }
  }

  /** The hash of the last seal that this device put on a vault. */
  Optional<String> remembered(long vaultId) {
    try {
      return Files.exists(noteOf(vaultId))
          ? Optional.of(Files.readString(noteOf(vaultId), ISO_8859_1).strip())
          : Optional.empty();
    } catch (IOException e) {
      throw VfsException.io("cannot read " + noteOf(vaultId), e);
    }
  }
}
