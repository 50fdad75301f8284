#include "app/workbench/document/document.h"

#include "core/bank/shaping.h"
#include "core/base/error.h"
#include "widgets/style/wording.h"

namespace ringdown {

class Document::Command : public QUndoCommand {
public:
    Command(Document& document, const QString& name, Step after)
        : QUndoCommand(name), document_(document), before_(document.step_), after_(std::move(after)),
          gesture_(document.gesture_) {}

    void undo() override {
        document_.endGesture();
        document_.moveTo(before_);
    }
    void redo() override { document_.moveTo(after_); }
    int id() const override { return 0; }
    bool mergeWith(const QUndoCommand* other) override {
        const auto& next = static_cast<const Command&>(*other);
        if (next.gesture_ != gesture_ || next.text() != text())
            return false;
        after_ = next.after_;
        return true;
    }

private:
    Document& document_;
    Step before_;
    Step after_;
    int gesture_;
};

Document::Document() {
    history_.setUndoLimit(500);
    reset({});
}

Document::~Document() {
    history_.disconnect(); // it announces its own clearing, when this is half gone
}

void Document::open(std::shared_ptr<const Recording> recording) {
    open_ = true;
    path_.clear();
    unknownKeys_.clear();
    source_ = recording->source;
    recording_ = std::move(recording);
    constexpr double firstGlanceSeconds = 10; // what is seen and heard until the strike has been found
    const Tape& tape = recording_->tape();
    reset({{source_->path.stem().string(), tape.sampleRateHz(), 0,
            std::min(tape.durationSeconds(), firstGlanceSeconds)}});
}

void Document::open(BankFile file, const std::filesystem::path& path, std::shared_ptr<const Recording> recording) {
    open_ = true;
    path_ = path;
    unknownKeys_ = std::move(file.unknownKeys);
    source_ = recording ? recording->source : file.source;
    recording_ = std::move(recording);
    const AnalysisSettings settings = file.settings.value_or(AnalysisSettings());
    reset({std::move(file.bank), settings, settings});
}

void Document::close() {
    open_ = false;
    path_.clear();
    source_.reset();
    recording_.reset();
    reset({});
}

void Document::reset(Snapshot snapshot) {
    history_.clear();
    saved_ = std::make_shared<const Snapshot>(std::move(snapshot));
    step_ = std::make_shared<Step::element_type>(saved_);
    sounding_ = std::make_shared<const ModeBank>(shaped(bank()));
    select({});
    setSolo({});
    emit replaced();
    emit recordingChanged();
    moveTo(step_);
}

void Document::attach(std::shared_ptr<const Recording> recording) {
    source_ = recording->source;
    recording_ = std::move(recording);
    saved_.reset();
    emit recordingChanged();
    moveTo(step_);
}

BankFile Document::file() const {
    BankFile result{bank(), source_, now().analysedWith.value_or(now().settings), unknownKeys_};
    if (!source_ && result.settings == AnalysisSettings())
        result.settings.reset();
    return result;
}

void Document::protectRecording(const std::filesystem::path& path) const {
    if (std::error_code ignored; source_ && std::filesystem::equivalent(source_->path, path, ignored))
        throw Error(path, "this is the bank's own recording, so choose another name");
}

std::filesystem::path Document::suggestedPath(std::string_view ending) const {
    std::filesystem::path base = !path_.empty() ? path_ : source_ ? source_->path : textToPath(title());
    return base.replace_extension().concat(ending);
}

void Document::save(const std::filesystem::path& path) {
    protectRecording(path);
    writeBankFile(path, file());
    path_ = path;
    saved_ = *step_;
    endGesture();
    emit savedStateChanged();
}

void Document::markUnsaved() {
    saved_.reset();
    emit savedStateChanged();
}

QString Document::title() const {
    if (!path_.empty())
        return pathToText(path_.filename());
    if (source_)
        return pathToText(source_->path.filename());
    return bank().name.empty() ? tr("Untitled") : toQString(bank().name);
}

void Document::editBank(const QString& name, const std::function<void(ModeBank&)>& change, Gesture gesture) {
    Snapshot next = now();
    change(next.bank);
    push(name, std::move(next), gesture);
}

void Document::editSettings(const QString& name, const std::function<void(AnalysisSettings&)>& change,
                            Gesture gesture) {
    Snapshot next = now();
    change(next.settings);
    push(name, std::move(next), gesture);
}

void Document::push(const QString& name, Snapshot next, Gesture gesture) {
    if (next == now())
        return;
    if (gesture == Gesture::Single)
        endGesture();
    auto snapshot = std::make_shared<const Snapshot>(std::move(next));
    history_.push(new Command(*this, name, std::make_shared<Step::element_type>(std::move(snapshot))));
    if (gesture == Gesture::Single)
        endGesture();
}

void Document::amend(const std::function<void(Snapshot&)>& change) {
    Snapshot next = now();
    change(next);
    const bool nothingToSave = !isModified() && (path_.empty() || next.bank == bank());
    *step_ = std::make_shared<const Snapshot>(std::move(next));
    if (nothingToSave)
        saved_ = *step_;
    moveTo(step_);
}

void Document::moveTo(Step step) {
    step_ = std::move(step);
    if (ModeBank heard = shaped(bank()); heard != *sounding_)
        sounding_ = std::make_shared<const ModeBank>(std::move(heard));
    select(selection_);
    setSolo(solo_);
    emit changed();
    emit savedStateChanged();
}

ModeIds Document::existing(ModeIds ids) const {
    if (!ids.empty())
        std::erase_if(ids, [all = sounding_->ids()](ModeId id) { return !all.contains(id); });
    return ids;
}

void Document::select(const ModeIds& ids) {
    if (ModeIds wanted = existing(ids); wanted != selection_) {
        selection_ = std::move(wanted);
        emit selectionChanged();
    }
}

void Document::setSolo(const ModeIds& ids) {
    if (ModeIds wanted = existing(ids); wanted != solo_) {
        solo_ = std::move(wanted);
        emit soloChanged();
    }
}

} // namespace ringdown
