import java.net.URI;
import java.nio.file.Path;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** Puts a file into the bucket and gets it into another with the SDK alone. Prints both times. */
public final class PlainTransfer {
  private PlainTransfer() {}

  public static void main(String[] files) {
    try (S3Client s3 =
        S3Client.builder()
            .endpointOverride(URI.create(System.getenv("ENDPOINT")))
            .region(Region.US_EAST_1)
            .forcePathStyle(true)
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .build()) {
      s3.headBucket(request -> request.bucket("bucket"));
      long start = System.nanoTime();
      s3.putObject(request -> request.bucket("bucket").key("plain"), Path.of(files[0]));
      long middle = System.nanoTime();
      s3.getObject(request -> request.bucket("bucket").key("plain"), Path.of(files[1]));
      System.out.println((middle - start) / 1e9 + " " + (System.nanoTime() - middle) / 1e9);
      s3.deleteObject(request -> request.bucket("bucket").key("plain"));
    }
  }
}
