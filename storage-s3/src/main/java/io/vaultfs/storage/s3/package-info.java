/**
 * Packs in an S3 bucket, and a bucket as a source, on the AWS SDK.
 *
 * <p>May use {@code spi}.
 */
@NullMarked
package io.vaultfs.storage.s3;

import org.jspecify.annotations.NullMarked;
