package io.vaultfs.search.meaning;

import java.nio.ByteBuffer;
import java.util.List;
import org.apache.lucene.util.VectorUtil;

/** Arithmetic on vectors of length 1. */
final class Vectors {
  private Vectors() {}

  /** The direction of the sum. There must be at least one. */
  static float[] mean(List<float[]> vectors) {
    float[] sum = new float[vectors.get(0).length];
    for (float[] vector : vectors) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += vector[i];
      }
    }
    return VectorUtil.l2normalize(sum);
  }

  /** As 16-bit integers, which change a cosine in its fifth place. */
  static byte[] pack(float[] vector) {
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * vector.length);
    for (float part : vector) {
      bytes.putShort((short) Math.round(part * Short.MAX_VALUE));
    }
    return bytes.array();
  }

  static float[] unpack(byte[] packed) {
    ByteBuffer bytes = ByteBuffer.wrap(packed);
    float[] vector = new float[packed.length / Short.BYTES];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = bytes.getShort();
    }
    return VectorUtil.l2normalize(vector);
  }
}
