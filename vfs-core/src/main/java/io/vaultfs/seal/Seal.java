package io.vaultfs.seal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.chunk.Hash;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;

/**
 * A signed statement of what the tree held. The snapshot {@link #snapshot} keeps that tree.
 *
 * @param previous the {@link #hash} of the seal before, or zeros
 * @param key the signer's public key in X.509 form, and {@code signature} Ed25519's, both in hex
 */
public record Seal(
    long number, Instant time, Hash root, Hash previous, String key, String signature) {
  /** Keyed by number, from 1. */
  public static final Table<Seal> TABLE =
      Table.plain("seals", Serializer.of(12, Seal::write, Seal::read));

  static final Hash NO_PREVIOUS = new Hash(0, 0, 0, 0);

  public String snapshot() {
    return snapshotOf(number);
  }

  static String snapshotOf(long number) {
    return "seal-" + number;
  }

  /** What is signed. */
  byte[] statement() {
    return String.join(
            "\n",
            "vaultfs seal " + number,
            time.toString(),
            root.toString(),
            previous.toString(),
            key,
            "")
        .getBytes(US_ASCII);
  }

  public Hash hash() {
    return Hash.digest(statement());
  }

  /** A short name of the signer's key. */
  public String signer() {
    return DeviceKey.fingerprint(key);
  }

  private static void write(Output out, Seal seal) {
    Fields.writeNumber(out, seal.number);
    Fields.writeTime(out, seal.time);
    out.writeBytes(seal.root.bytes());
    out.writeBytes(seal.previous.bytes());
    Fields.writeBytes(out, HexFormat.of().parseHex(seal.key));
    Fields.writeBytes(out, HexFormat.of().parseHex(seal.signature));
  }

  private static Seal read(Input in) {
    return new Seal(
        Fields.readNumber(in),
        Fields.readTime(in),
        Hash.read(ByteBuffer.wrap(in.readBytes(Hash.BYTES))),
        Hash.read(ByteBuffer.wrap(in.readBytes(Hash.BYTES))),
        HexFormat.of().formatHex(Fields.readBytes(in)),
        HexFormat.of().formatHex(Fields.readBytes(in)));
  }
}
