#pragma once

#include "app/workbench/document/recording.h"

#include <QUndoStack>

namespace ringdown {

/// The document at one step of its history.
struct Snapshot {
    ModeBank bank;
    AnalysisSettings settings;                    ///< as the user wants them
    std::optional<AnalysisSettings> analysedWith; ///< what gave the bank; nothing while it is a rough one
    std::shared_ptr<const Survey> survey;

    bool needsAnalysis() const { return analysedWith != settings; }
    bool operator==(const Snapshot&) const = default;
};

/// What is open: a bank with its history, its recording, and the selection. It belongs to the GUI thread.
/// Each undo step is a whole snapshot, so undoing is exact and never waits for an analysis.
class Document : public QObject {
    Q_OBJECT
public:
    /// A step that Continues joins the last one of the same name, until endGesture(): a drag is undone as one.
    enum class Gesture { Single, Continues };

    Document();
    ~Document() override;

    /// A recording that has yet to be analysed.
    void open(std::shared_ptr<const Recording> recording);
    /// `path` is where it is saved, if anywhere.
    void open(BankFile file, const std::filesystem::path& path, std::shared_ptr<const Recording> recording = {});
    void close();
    /// Makes a recording the bank's source.
    void attach(std::shared_ptr<const Recording> recording);
    /// Throws Error, and then nothing has changed.
    void save(const std::filesystem::path& path);
    void markUnsaved();
    /// Throws an Error if writing to `path` would destroy the recording.
    void protectRecording(const std::filesystem::path& path) const;
    /// A file beside the document, with its name and this ending.
    std::filesystem::path suggestedPath(std::string_view ending) const;

    bool isOpen() const { return open_; }
    /// Whether closing would lose work. A plain analysis can be had again, so it does not count.
    bool isModified() const { return *step_ != saved_; }
    const std::filesystem::path& path() const { return path_; }
    QString title() const;
    const std::optional<Source>& source() const { return source_; }
    /// Null if it is not at hand.
    const std::shared_ptr<const Recording>& recording() const { return recording_; }
    BankFile file() const;

    const Snapshot& now() const { return **step_; }
    const ModeBank& bank() const { return now().bank; }
    /// The bank with its controls applied.
    const std::shared_ptr<const ModeBank>& sounding() const { return sounding_; }

    void editBank(const QString& name, const std::function<void(ModeBank&)>& change, Gesture gesture = Gesture::Single);
    void editSettings(const QString& name, const std::function<void(AnalysisSettings&)>& change,
                      Gesture gesture = Gesture::Single);
    void endGesture() { ++gesture_; }
    /// Brings the present step up to date with a worker's result. It adds no step.
    void amend(const std::function<void(Snapshot&)>& change);
    QUndoStack& history() { return history_; }

    const ModeIds& selection() const { return selection_; }
    void select(const ModeIds& ids);
    const ModeIds& solo() const { return solo_; }
    void setSolo(const ModeIds& ids);

signals:
    /// Another document, or none. recordingChanged() and changed() follow.
    void replaced();
    void recordingChanged();
    void changed();
    void selectionChanged();
    void soloChanged();
    /// The path, or whether it is modified, may have changed.
    void savedStateChanged();

private:
    /// Neighbouring commands share a step, so that amending it reaches both.
    using Step = std::shared_ptr<std::shared_ptr<const Snapshot>>;
    class Command;

    void reset(Snapshot snapshot);
    void push(const QString& name, Snapshot next, Gesture gesture);
    void moveTo(Step step);
    ModeIds existing(ModeIds ids) const;

    bool open_ = false;
    std::filesystem::path path_;
    std::optional<Source> source_;
    std::string unknownKeys_;
    std::shared_ptr<const Recording> recording_;

    Step step_;
    std::shared_ptr<const Snapshot> saved_;
    std::shared_ptr<const ModeBank> sounding_;
    int gesture_ = 0;
    ModeIds selection_;
    ModeIds solo_;
    QUndoStack history_;
};

} // namespace ringdown
