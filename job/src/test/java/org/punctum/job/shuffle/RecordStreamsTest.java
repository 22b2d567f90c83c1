package org.punctum.job.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

class RecordStreamsTest {
  private record Message(String id, List<ShuffleBlock> blocks) implements Serializable {}

  private final Random random = new Random(1);
  private final List<Message> messages = IntStream.range(0, 40).mapToObj(this::message).toList();

  @ParameterizedTest
  @ValueSource(ints = {0, 1 << 16})
  void recordsComeBackAsTheyWereWritten(int bytesBetweenResets) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RecordStreams.Writer writer = new RecordStreams.Writer(bytes, bytesBetweenResets)) {
      for (Message message : messages) {
        writer.writeRecord(message);
      }
    }
    assertReadsAs(bytes.toByteArray(), messages);
  }

  @Test
  void recordsThatStandAloneMayBeReorderedAsBytes() throws Exception {
    List<byte[]> pieces = new ArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RecordStreams.Writer writer = new RecordStreams.Writer(bytes, 0)) {
      for (Message message : messages) {
        writer.writeRecord(message);
        pieces.add(bytes.toByteArray());
        bytes.reset();
      }
    }
    List<Message> expected = new ArrayList<>(messages);
    Collections.shuffle(pieces, new Random(2));
    Collections.shuffle(expected, new Random(2));
    pieces.forEach(bytes::writeBytes);
    assertReadsAs(bytes.toByteArray(), expected);
  }

  private static void assertReadsAs(byte[] bytes, List<Message> expected)
      throws IOException, ClassNotFoundException {
    try (RecordStreams.Reader reader = new RecordStreams.Reader(new ByteArrayInputStream(bytes))) {
      for (Message message : expected) {
        assertThat(contents((Message) reader.readRecord())).isEqualTo(contents(message));
      }
      assertThatThrownBy(reader::readRecord).isInstanceOf(EOFException.class);
    }
  }

  private static List<Object> contents(Message message) {
    List<Object> contents = new ArrayList<>(List.of(message.id()));
    for (ShuffleBlock block : message.blocks()) {
      contents.add(block.destination() + Arrays.toString(block.segments()));
      for (Samples plane : block.planes()) {
        contents.add(plane.precision());
        contents.add(IntStream.range(0, plane.length()).mapToObj(plane::get).toList());
      }
    }
    return contents;
  }

  private Message message(int number) {
    return new Message(
        "signal " + number,
        IntStream.range(0, number % 3).mapToObj(i -> block(number == 1)).toList());
  }

  private ShuffleBlock block(boolean largest) {
    Precision precision = largest || random.nextBoolean() ? Precision.DOUBLE : Precision.FLOAT;
    int length = largest ? ShuffleBlock.CAPACITY : random.nextInt(3000);
    List<Samples> planes = new ArrayList<>();
    for (int count = largest ? 1 : 1 + random.nextInt(2); count > 0; count--) {
      Samples plane = precision.allocate(length);
      IntStream.range(0, length).forEach(i -> plane.set(i, random.nextGaussian()));
      planes.add(plane);
    }
    return new ShuffleBlock(random.nextLong(), random.longs(8).toArray(), planes);
  }
}
