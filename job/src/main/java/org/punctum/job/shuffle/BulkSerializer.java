package org.punctum.job.shuffle;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.concurrent.Callable;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Gives Spark the {@link RecordStreams}. Spark's own Java serializer keeps the last 100 objects of
 * the stream to every partition, which for records of pixels can be a task's whole output. A
 * cluster may also have chosen Kryo, which cannot read Java records.
 */
final class BulkSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int BYTES_BETWEEN_RESETS = 1 << 16;

  private final boolean largeRecords;

  BulkSerializer(boolean largeRecords) {
    this.largeRecords = largeRecords;
  }

  /** Large records each stand alone, so that Spark may sort and spill them as bytes. */
  @Override
  public boolean supportsRelocationOfSerializedObjects() {
    return largeRecords;
  }

  @Override
  public SerializerInstance newInstance() {
    SerializerInstance plain = SparkEnv.get().closureSerializer().newInstance();
    return new SerializerInstance() {
      @Override
      public SerializationStream serializeStream(OutputStream out) {
        int resetAfter = largeRecords ? 0 : BYTES_BETWEEN_RESETS;
        return new Serializing(
            call(() -> new RecordStreams.Writer(new BufferedOutputStream(out), resetAfter)));
      }

      /** Spark reads an uncompressed shuffle file unbuffered: a system call for every field. */
      @Override
      public DeserializationStream deserializeStream(InputStream in) {
        return new Deserializing(call(() -> new RecordStreams.Reader(new BufferedInputStream(in))));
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

  private interface Transfer {
    void run() throws IOException;
  }

  private static void run(Transfer transfer) {
    call(
        () -> {
          transfer.run();
          return transfer;
        });
  }

  /**
   * Lets checked exceptions pass, as Scala does: Spark ends a stream on an {@code EOFException}.
   */
  private static <T> T call(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception e) {
      throw BulkSerializer.<RuntimeException>unchecked(e);
    }
  }

  @SuppressWarnings("unchecked")
  private static <E extends Exception> RuntimeException unchecked(Exception e) throws E {
    throw (E) e;
  }

  private static final class Serializing extends SerializationStream {
    private final RecordStreams.Writer records;

    Serializing(RecordStreams.Writer records) {
      this.records = records;
    }

    @Override
    public <T> SerializationStream writeObject(T value, ClassTag<T> type) {
      run(() -> records.writeRecord(value));
      return this;
    }

    @Override
    public void flush() {
      run(records::flush);
    }

    @Override
    public void close() {
      run(records::close);
    }
  }

  private static final class Deserializing extends DeserializationStream {
    private final RecordStreams.Reader records;

    Deserializing(RecordStreams.Reader records) {
      this.records = records;
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T readObject(ClassTag<T> type) {
      return (T) call(records::readRecord);
    }

    @Override
    public void close() {
      run(records::close);
    }
  }
}
