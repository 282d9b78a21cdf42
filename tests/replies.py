"""What an exercise must reply to the answers that a lesson's tests compute."""

from helpers.exercises import marking


def assert_replies(exercise, right, wrong):
    """Each route is accepted, each mistake gets its hint, and no hint goes untried.

    `wrong` pairs a few words of each hint with a mistake that should earn it.
    """
    for answer in right:
        assert marking.reply(answer, exercise) == marking.CORRECT, answer
    replies = set()
    for words, answer in wrong.items() if isinstance(wrong, dict) else wrong:
        reply = marking.reply(answer, exercise)
        assert words in reply, answer
        replies.add(reply)
    hints = {f"Not quite. {entry['hint']}" for entry in marking.scheme_of(exercise)["wrong"]}
    assert replies == hints
