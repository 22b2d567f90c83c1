package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * What NeXus, CXI, areaDetector and Dectris files record beside their frames and in their
 * detector's group.
 */
final class NexusMetadata implements DetectorMetadata {
  private static final Pattern PIXEL_MASK = Pattern.compile("pixel_mask(_\\d+)?");

  /** NeXus keeps the upper sixteen bits for remarks that leave a pixel valid. */
  private static final long NEXUS_BAD_BITS = 0xFFFF;

  /** CXI's bit 12 says that a pixel is above the background. */
  private static final long CXI_BAD_BITS = 0xEFFF;

  private final Node root;
  private final String path;
  private final Node frames;
  private final SampleType type;
  private final Node first;
  private final long[] shape;
  private @Nullable Map<String, Node> groups;
  private @Nullable List<String> plots;
  private @Nullable NexusAxes axes;

  /** Takes the dataset or group of the frames, and the dataset that holds the first of them. */
  NexusMetadata(Node root, String path, Node frames, Dataset first) {
    this.root = root;
    this.path = path;
    this.frames = frames;
    this.first = first.node();
    this.type = first.type();
    this.shape = first.shape();
  }

  /** Returns the bits that mark a bad pixel in a mask of this name. */
  static long badBits(String name) {
    return PIXEL_MASK.matcher(name).matches() ? NEXUS_BAD_BITS : -1;
  }

  @Override
  public List<String> notes() {
    return frames.file.beingWritten
        ? List.of(
            "is still open for SWMR writing, or its writer died. Its last frames may be unfinished.")
        : List.of();
  }

  @Override
  public List<Axis> axes() {
    return nexusAxes().axes();
  }

  /**
   * areaDetector keeps its attributes under the instrument, and some of them under the detector.
   */
  @Override
  public Optional<Recording> frameCounter() {
    Stream<String> folders =
        Stream.concat(groups().keySet().stream(), members(entry(), "instrument").stream());
    return folders
        .flatMap(folder -> Stream.of(folder + "/NDAttributes", folder))
        .flatMap(folder -> recording(folder + "/NDArrayUniqueId").stream())
        .findFirst()
        .or(
            () ->
                nexusAxes()
                    .field("image_id")
                    .flatMap(Dataset::of)
                    .map(ids -> Hdf5File.recording("image_id", ids, NONE)));
  }

  @Override
  public Optional<Recording> imageKeys() {
    // The detector's keys belong to its data, not to a dark or a mask that lies beside them.
    return isMeasurement() ? field("image_key") : Optional.empty();
  }

  @Override
  public Optional<Recording> offset() {
    return scaling("offset");
  }

  @Override
  public Optional<Recording> scalingFactor() {
    return scaling("scaling_factor");
  }

  /** NXdata names these after the signal, and once had them bare. NXmx calls the signal data. */
  private Optional<Recording> scaling(String term) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    if (!isMeasurement()) {
      return recording(path + "_" + term);
    }
    return field(name + "_" + term)
        .or(() -> field("data_" + term))
        .or(() -> plot().flatMap(group -> recording(group + "/" + term)));
  }

  @Override
  public List<PixelMask> pixelMasks() {
    List<PixelMask> masks = new ArrayList<>(sharedMasks());
    List<String> labels = nexusAxes().channels();
    int axis = nexusAxes().channelAxis();
    boolean known = axis >= 0 && axis < shape.length - 2 && labels.size() == shape[axis];
    long stride = known ? Box.volume(Arrays.copyOfRange(shape, axis + 1, shape.length - 2)) : 1;
    for (String channel : channelGroups()) {
      // Frames that do not say which channel they are take the masks of all.
      LongPredicate frames =
          frame ->
              !known
                  || channel.endsWith(
                      "/" + labels.get((int) (frame / stride % labels.size())) + "_channel");
      recording(channel + "/pixel_mask")
          .ifPresent(mask -> masks.add(new PixelMask(mask, NEXUS_BAD_BITS, frames)));
    }
    return masks;
  }

  private List<PixelMask> sharedMasks() {
    boolean cxi = root.links().containsKey("cxi_version") || path.startsWith("/entry_");
    for (Map.Entry<String, Node> group : groups().entrySet()) {
      List<PixelMask> masks = new ArrayList<>();
      for (String name : group.getValue().links().keySet()) {
        boolean nexus = PIXEL_MASK.matcher(name).matches();
        if (nexus || (cxi && name.equals("mask"))) {
          Dataset.of(group.getValue().child(name))
              .filter(mask -> Arrays.stream(mask.shape()).anyMatch(side -> side > 1))
              .map(mask -> Hdf5File.recording(group.getKey() + "/" + name, mask, NONE))
              .ifPresent(
                  mask -> masks.add(new PixelMask(mask, nexus ? NEXUS_BAD_BITS : CXI_BAD_BITS)));
        }
      }
      if (!masks.isEmpty()) {
        return masks;
      }
    }
    return List.of();
  }

  @Override
  public OptionalDouble saturation() {
    // Some writers put 0 or -1 for a limit that they do not know.
    OptionalDouble limit =
        Stream.of("saturation_value", "countrate_correction_count_cutoff")
            .flatMapToDouble(name -> number(name, 0).stream())
            .filter(value -> value > 0)
            .findFirst();
    return limit.isPresent() ? limit : lowestChannelLimit();
  }

  private OptionalDouble lowestChannelLimit() {
    return channelGroups().stream()
        .flatMap(channel -> recording(channel + "/saturation_value").stream())
        .filter(limit -> Box.volume(limit.array().shape()) == 1)
        .mapToDouble(limit -> limit.array().valueAt(0))
        .filter(limit -> limit > 0)
        .min();
  }

  @Override
  public OptionalDouble underload() {
    return number("underload_value", 0);
  }

  /**
   * An Eiger's readout depth is the image's only if no frames were summed, which would show in a
   * saturation above that depth. A value that the file calls valid, by giving it as the saturation,
   * is no marker.
   */
  @Override
  public OptionalInt gapDepth() {
    OptionalDouble image = number("bit_depth_image", 0);
    double readout = number("bit_depth_readout", 0).orElse(0);
    if (image.isPresent()) {
      return OptionalInt.of((int) image.getAsDouble());
    }
    if ((readout == 8 || readout == 16)
        && saturation().orElse(type.largest() - 1) < Math.pow(2, readout) - 1) {
      return OptionalInt.of((int) readout);
    }
    return OptionalInt.empty();
  }

  @Override
  public OptionalDouble exposure(long frame) {
    return number("count_time", frame);
  }

  /** Returns a field's value for a frame: its only value, or else the frame's own. */
  private OptionalDouble number(String name, long frame) {
    for (Node group : groups().values()) {
      Optional<StoredArray> field = group.find(name).flatMap(Dataset::of).map(Dataset::array);
      long count = field.map(array -> Box.volume(array.shape())).orElse(0L);
      // The channels of one image share its value.
      boolean perImage = shape.length > 3 && count == shape[0];
      long index =
          perImage ? frame / Box.volume(Arrays.copyOfRange(shape, 1, shape.length - 2)) : frame;
      if (count == 1 || index < count) {
        return OptionalDouble.of(field.orElseThrow().valueAt(count == 1 ? 0 : index));
      }
    }
    return OptionalDouble.empty();
  }

  private Optional<Recording> field(String name) {
    return groups().keySet().stream()
        .flatMap(group -> recording(group + "/" + name).stream())
        .findFirst();
  }

  private Optional<Recording> recording(String field) {
    return root.find(field).flatMap(Dataset::of).map(data -> Hdf5File.recording(field, data, NONE));
  }

  private NexusAxes nexusAxes() {
    if (axes == null) {
      Node group = frames.isDataset() ? plot().flatMap(root::find).orElse(frames) : frames;
      axes = new NexusAxes(group, first, shape.length);
    }
    return axes;
  }

  /** Returns the NXdata group whose signal the frames are. They may have been named by a link. */
  private Optional<String> plot() {
    if (plots == null) {
      plots =
          Stream.concat(Stream.of(parent()), members(entry(), "data").stream())
              .filter(
                  group ->
                      reachable(root, group)
                          .filter(
                              node ->
                                  node.attribute("NX_class").equals("NXdata")
                                      || !node.attribute("axes").isEmpty())
                          .filter(
                              node ->
                                  holdsFrames(node, node.attribute("signal"))
                                      || holdsFrames(node, "data"))
                          .isPresent())
              .limit(1)
              .toList();
    }
    return plots.stream().findFirst();
  }

  /** Returns whether the frames are a detector's data or a plot's signal, or parts of those. */
  private boolean isMeasurement() {
    return !frames.isDataset()
        || DatasetChoice.PART.matcher(path.substring(parent().length() + 1)).matches()
        || plot().isPresent()
        || groups().values().stream().anyMatch(group -> holdsFrames(group, "data"));
  }

  private boolean holdsFrames(Node group, String name) {
    return reachable(group, name)
        .filter(node -> node.identity().equals(frames.identity()))
        .isPresent();
  }

  private List<String> channelGroups() {
    return groups().entrySet().stream()
        .flatMap(
            group ->
                group.getValue().links().keySet().stream()
                    .filter(name -> name.endsWith("_channel"))
                    .map(name -> group.getKey() + "/" + name))
        .toList();
  }

  private String entry() {
    return path.replaceFirst("^(/[^/]*).*", "$1");
  }

  private String parent() {
    return frames.isDataset() ? path.substring(0, path.lastIndexOf('/')) : path;
  }

  /** Returns the groups to look in by their paths, the most authoritative first. */
  private Map<String, Node> groups() {
    if (groups == null) {
      List<String> paths = new ArrayList<>();
      detector()
          .ifPresent(detector -> paths.addAll(List.of(detector, detector + "/detectorSpecific")));
      paths.add(parent());
      plot().ifPresent(paths::add);
      Map<String, Node> found = new LinkedHashMap<>();
      paths.forEach(group -> root.find(group).ifPresent(node -> found.put(group, node)));
      groups = found;
    }
    return groups;
  }

  /**
   * Returns the detector whose data these frames are, or else the only one that they could be of.
   */
  private Optional<String> detector() {
    List<String> possible = new ArrayList<>();
    List<String> instruments = members(entry(), "instrument");
    for (String instrument :
        instruments.isEmpty() ? members("/entry", "instrument") : instruments) {
      for (String detector : members(instrument, "detector")) {
        Optional<Node> data = reachable(root.find(detector).orElseThrow(), "data");
        if (data.filter(node -> node.identity().equals(frames.identity())).isPresent()) {
          return Optional.of(detector);
        }
        if (data.flatMap(Dataset::of).filter(other -> !hasShapeOfFrames(other)).isEmpty()) {
          possible.add(detector);
        }
      }
    }
    String namesake = path.replaceFirst("^/[^/]*(/[^/]*).*", "$1");
    return possible.stream()
        .filter(detector -> possible.size() == 1 || detector.endsWith(namesake))
        .findFirst();
  }

  private boolean hasShapeOfFrames(Dataset other) {
    long[] theirs = other.shape();
    return Arrays.equals(
        theirs,
        Math.max(0, theirs.length - 2),
        theirs.length,
        shape,
        Math.max(0, shape.length - 2),
        shape.length);
  }

  /** Returns the paths of a group's members that are of a kind, by NeXus class or by name. */
  private List<String> members(String group, String kind) {
    Node node = reachable(root, group).orElse(null);
    return node == null
        ? List.of()
        : node.links().keySet().stream()
            .filter(
                name ->
                    reachable(node, name)
                        .filter(member -> !member.isDataset())
                        .filter(
                            member ->
                                name.matches(kind + "(_?\\d+)?")
                                    || member.attribute("NX_class").equals("NX" + kind))
                        .isPresent())
            .map(name -> group + "/" + name)
            .toList();
  }

  /** Broken links to other instruments are common, and no concern of these frames. */
  static Optional<Node> reachable(Node group, String path) {
    try {
      return group.find(path);
    } catch (PunctumException e) {
      return Optional.empty();
    }
  }
}
