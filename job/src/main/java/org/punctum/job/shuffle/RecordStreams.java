package org.punctum.job.shuffle;

import java.io.DataInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * The format of a shuffle's files. A record is its Java serialization, followed by the values of
 * its {@link ShuffleBlock}s as {@link RawValues}: Java would copy those three more times. A class
 * is described by its name alone, since both ends run the same jar.
 */
final class RecordStreams {
  private RecordStreams() {}

  /** Stands in for a block, whose values follow the record. */
  private record BlockHeader(
      long destination, long[] segments, Precision precision, int planes, int length)
      implements Serializable {}

  static final class Writer extends ObjectOutputStream {
    private final Counted counted;
    private final List<Samples> unwritten = new ArrayList<>();
    private final int bytesBetweenResets;

    /** A reset lets go of the records written, and makes the next one repeat its classes' names. */
    Writer(OutputStream out, int bytesBetweenResets) throws IOException {
      this(new Counted(out), bytesBetweenResets);
    }

    private Writer(Counted counted, int bytesBetweenResets) throws IOException {
      super(counted);
      this.counted = counted;
      this.bytesBetweenResets = bytesBetweenResets;
      enableReplaceObject(true);
    }

    void writeRecord(Object record) throws IOException {
      writeObject(record);
      drain();
      for (Samples plane : unwritten) {
        RawValues.write(plane, counted);
      }
      unwritten.clear();
      if (counted.bytes > bytesBetweenResets) {
        reset();
        drain();
        counted.bytes = 0;
      }
    }

    @Override
    protected Object replaceObject(Object object) {
      if (!(object instanceof ShuffleBlock block)) {
        return object;
      }
      unwritten.addAll(block.planes());
      return new BlockHeader(
          block.destination(),
          block.segments(),
          block.planes().get(0).precision(),
          block.planes().size(),
          block.length());
    }

    @Override
    protected void writeClassDescriptor(ObjectStreamClass type) throws IOException {
      writeUTF(type.getName());
    }

    /** Without a header, streams can be cut between records and joined. */
    @Override
    protected void writeStreamHeader() {}
  }

  static final class Reader extends ObjectInputStream {
    private static final Map<String, ObjectStreamClass> TYPES = new ConcurrentHashMap<>();

    private final DataInputStream raw;
    private final List<Samples> unread = new ArrayList<>();

    Reader(InputStream in) throws IOException {
      super(in);
      raw = new DataInputStream(in);
      enableResolveObject(true);
    }

    Object readRecord() throws IOException, ClassNotFoundException {
      Object record = readObject();
      for (Samples plane : unread) {
        RawValues.read(raw, plane);
      }
      unread.clear();
      return record;
    }

    @Override
    protected Object resolveObject(Object object) {
      if (!(object instanceof BlockHeader header)) {
        return object;
      }
      List<Samples> planes =
          Stream.generate(() -> header.precision.allocate(header.length))
              .limit(header.planes)
              .toList();
      unread.addAll(planes);
      return new ShuffleBlock(header.destination, header.segments, planes);
    }

    @Override
    protected ObjectStreamClass readClassDescriptor() throws IOException, ClassNotFoundException {
      String name = readUTF();
      ObjectStreamClass type = TYPES.get(name);
      if (type == null) {
        type = ObjectStreamClass.lookupAny(Class.forName(name));
        TYPES.put(name, type);
      }
      return type;
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type) {
      return type.forClass();
    }

    @Override
    protected void readStreamHeader() {}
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
