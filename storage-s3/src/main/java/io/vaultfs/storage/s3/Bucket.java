package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Retrier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProviderChain;
import software.amazon.awssdk.auth.credentials.EnvironmentVariableCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.auth.credentials.SystemPropertyCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkClientException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.apache5.Apache5HttpClient;
import software.amazon.awssdk.profiles.ProfileFileSupplier;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProviderChain;
import software.amazon.awssdk.regions.providers.SystemSettingsRegionProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Calls on a bucket, repeated while it is away. The client is made at the first of them. */
final class Bucket implements AutoCloseable {
  static final int FORBIDDEN = 403;
  static final int NOT_FOUND = 404;
  static final int CHANGED = 412;
  static final int PAST_THE_END = 416;

  private static final Duration CONNECT = Duration.ofSeconds(5);
  private static final Duration SILENCE = Duration.ofSeconds(15);

  private final Address address;
  private final Retrier patience;
  private @Nullable S3Client client;

  Bucket(Address address, Supplier<Duration> limit) {
    this.address = address;
    this.patience = new Retrier(address.toString(), limit);
  }

  Address address() {
    return address;
  }

  Retrier patience() {
    return patience;
  }

  /** What is done with the client. */
  @FunctionalInterface
  interface Call<T> {
    T run(S3Client client) throws IOException;
  }

  /** A refusal is {@link Reason#UNAVAILABLE} too, at once: it says nothing about the data. */
  <T> T call(Call<T> call) {
    S3Client made = client();
    try {
      return patience.run(() -> attempt(made, call));
    } catch (S3Exception e) {
      String why =
          e.awsErrorDetails().errorCode() == null
              ? "status " + e.statusCode()
              : e.awsErrorDetails().errorCode();
      throw new VfsException(
          Reason.UNAVAILABLE,
          address + " refuses (" + why + "); check the bucket's name, the region and the keys",
          e);
    }
  }

  private static <T> T attempt(S3Client client, Call<T> call) {
    try {
      return call.run(client);
    } catch (S3Exception e) {
      if (e.statusCode() < 500
          && !e.isThrottlingException()
          && e.statusCode() != 409
          && !"RequestTimeout".equals(e.awsErrorDetails().errorCode())) {
        throw e;
      }
      throw new VfsException(Reason.UNAVAILABLE, "status " + e.statusCode(), e);
    } catch (SdkException | IOException | UncheckedIOException e) {
      throw new VfsException(
          Reason.UNAVAILABLE,
          String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()),
          e);
    }
  }

  /** Whether the object is not there. A bucket that is not there is another matter. */
  static boolean isMissing(S3Exception failure) {
    return failure.statusCode() == NOT_FOUND
        && !"NoSuchBucket".equals(failure.awsErrorDetails().errorCode());
  }

  /**
   * Gives each page of a listing to the reader, until that returns false. It fails if the listing
   * cannot be had whole.
   */
  void list(String prefix, Predicate<ListObjectsV2Response> reader) {
    new Listing(this, prefix).read(reader);
  }

  private synchronized S3Client client() {
    if (client == null) {
      Optional<String> endpoint = address.option("endpoint");
      boolean ownServer =
          endpoint.isPresent()
              || System.getenv("AWS_ENDPOINT_URL") != null
              || System.getenv("AWS_ENDPOINT_URL_S3") != null;
      S3ClientBuilder builder =
          S3Client.builder()
              .credentialsProvider(credentials())
              .region(address.option("region").map(Region::of).orElseGet(Bucket::defaultRegion))
              .forcePathStyle(address.option("path-style").map(Boolean::valueOf).orElse(ownServer))
              .httpClientBuilder(
                  Apache5HttpClient.builder().connectionTimeout(CONNECT).socketTimeout(SILENCE))
              .overrideConfiguration(
                  settings -> settings.retryStrategy(AwsRetryStrategy.doNotRetry()))
              // Many servers other than Amazon's refuse the newer checksums. Each record has its
              // own.
              .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
              .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
      endpoint.map(URI::create).ifPresent(builder::endpointOverride);
      client = builder.build();
    }
    return client;
  }

  /** From the environment or the standard files. No metadata service is asked. */
  private AwsCredentialsProvider credentials() {
    AwsCredentialsProvider chain =
        AwsCredentialsProviderChain.of(
            SystemPropertyCredentialsProvider.create(),
            EnvironmentVariableCredentialsProvider.create(),
            ProfileCredentialsProvider.builder()
                .profileFile(ProfileFileSupplier.defaultSupplier())
                .build());
    try {
      chain.resolveCredentials();
      return chain;
    } catch (SdkClientException e) {
      throw new VfsException(
          Reason.UNAVAILABLE,
          "there are no keys for "
              + address
              + "; set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or put them under ["
              + Objects.requireNonNullElse(System.getenv("AWS_PROFILE"), "default")
              + "] in ~/.aws/credentials");
    }
  }

  private static Region defaultRegion() {
    try {
      return new AwsRegionProviderChain(
              new SystemSettingsRegionProvider(), new AwsProfileRegionProvider())
          .getRegion();
    } catch (SdkClientException notSet) {
      return Region.of(
          Objects.requireNonNullElse(System.getenv("AWS_DEFAULT_REGION"), "us-east-1"));
    }
  }

  @Override
  public synchronized void close() {
    if (client != null) {
      client.close();
    }
  }
}
