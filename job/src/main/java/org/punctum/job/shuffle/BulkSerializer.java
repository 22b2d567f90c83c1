package org.punctum.job.shuffle;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Java serialization that does not keep what it has written. Spark's own keeps the last 100 objects
 * of the stream to every partition, which for records of pixels can be a task's whole output. Using
 * it also avoids Kryo, which a cluster may have chosen and which cannot read Java records.
 */
final class BulkSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each reset repeats the class descriptors, so small records share one. */
  private static final int BYTES_BETWEEN_RESETS = 1 << 16;

  /** Spark reads an uncompressed shuffle file unbuffered: a system call for every field. */
  private static final int BUFFER_BYTES = 1 << 16;

  @Override
  public SerializerInstance newInstance() {
    SerializerInstance plain = SparkEnv.get().closureSerializer().newInstance();
    return new SerializerInstance() {
      @Override
      public SerializationStream serializeStream(OutputStream out) {
        return new ResettingStream(new Counted(new BufferedOutputStream(out, BUFFER_BYTES)));
      }

      @Override
      public DeserializationStream deserializeStream(InputStream in) {
        return plain.deserializeStream(new BufferedInputStream(in, BUFFER_BYTES));
      }

      @Override
      public <T> ByteBuffer serialize(T value, ClassTag<T> type) {
        return plain.serialize(value, type);
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassTag<T> type) {
        return plain.deserialize(bytes, type);
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> type) {
        return plain.deserialize(bytes, loader, type);
      }
    };
  }

  private static final class ResettingStream extends SerializationStream {
    private final Counted counted;
    private final ObjectOutputStream objects;

    ResettingStream(Counted counted) {
      this.counted = counted;
      try {
        objects = new ObjectOutputStream(counted);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public <T> SerializationStream writeObject(T value, ClassTag<T> type) {
      try {
        objects.writeObject(value);
        if (counted.bytes > BYTES_BETWEEN_RESETS) {
          objects.reset();
          counted.bytes = 0;
        }
        return this;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void flush() {
      try {
        objects.flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void close() {
      try {
        objects.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static final class Counted extends FilterOutputStream {
    private long bytes;

    Counted(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] source, int from, int length) throws IOException {
      out.write(source, from, length);
      bytes += length;
    }
  }
}
