#pragma once

#include <QWidget>

#include <bitset>
#include <optional>

namespace ringdown {

/// An on-screen keyboard, which the computer's keys play too. A click nearer the front of a key strikes harder.
class Piano : public QWidget {
    Q_OBJECT
public:
    explicit Piano(QWidget* parent = nullptr);

    /// Marks the key that plays the sound as it is, and brings the computer's keys to its octave.
    void setHomeNote(int note);
    /// Lights a key that something else is playing.
    void setLit(int note, bool lit);
    /// Plays the letter keys that reach `window` unused: A to L are the white keys, and Z and X change the octave.
    void listenTo(QWidget* window);
    QRectF keyRect(int note) const;
    QSize sizeHint() const override { return {800, 46}; }

signals:
    /// `velocity` is from 0 to 1.
    void pressed(int note, double velocity);
    void released(int note);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool type(const QKeyEvent& event);
    void releaseTyped();
    void press(int note, double velocity);
    void release(int note);
    void paintKey(QPainter& painter, int note) const;

    std::bitset<128> lit_;
    std::bitset<128> typed_;
    std::optional<int> clicked_;
    int homeNote_ = 60;
    int firstTypedNote_ = 60;
};

} // namespace ringdown
