package org.punctum.job.export;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.QualityColumn;
import org.punctum.datasets.table.SignalSegment;

/**
 * Exported files that a task writes while it has the signal in memory. Their names depend on all
 * the other ids, and nothing may appear before the result is committed. So they wait in a folder of
 * the run's, from which {@link ResultExport} moves them.
 *
 * @param resultSettings as the result's record will have them
 * @param count the signals whose drafts are complete
 */
public record ExportDrafts(
    ExportSettings settings,
    Path folder,
    Map<String, String> resultSettings,
    long taskMemory,
    long count)
    implements Serializable {

  /**
   * Returns whether all the signal's files were written. If not, the result is published all the
   * same, and its export then meets the same fault and reports it.
   */
  public boolean write(Configuration conf, SignalSegment whole, Quality quality) {
    SignalPixels pixels = SignalPixels.inMemory(whole);
    String reason = Objects.toString(QualityColumn.REASON.valueOf(quality), "");
    try {
      settings.requireRoom(
          whole.signalId(), whole.shape(), whole.values().precision(), taskMemory / 2);
      String note = ExportSettings.note(quality.status(), reason, resultSettings);
      new ExportFolder(conf, folder, true)
          .writeInTask(settings.files(pixels, stem(whole.signalId()), note));
      return true;
    } catch (PunctumException e) {
      return false;
    }
  }

  /** Refuses, before it is reconstructed, a signal that could not be exported afterwards. */
  public void requireRoom(Shape largest, Precision precision) {
    settings.requireRoom("the largest signal", largest, precision, taskMemory);
  }

  public ExportDrafts counting(long more) {
    return new ExportDrafts(settings, folder, resultSettings, taskMemory, count + more);
  }

  /** Returns where the draft of one of a signal's files would be. */
  Path draftOf(ExportEntry signal, String fileName) {
    return new Path(folder, stem(signal.id()) + fileName.substring(signal.name().length()));
  }

  private static String stem(String signalId) {
    return FileNames.of(signalId, true);
  }
}
