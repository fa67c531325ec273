import copy
import pickle

from tekdilim.core.advice import advised, fact_of, joined


def test_a_message_keeps_its_fact_through_joining_and_copying():
    message = joined("Line 3:", advised(advised("It is odd.", "Tick this."), "Or that."), "")
    for same in (message, copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert same == "Line 3: It is odd. Tick this. Or that."
        assert fact_of(same) == "Line 3: It is odd."


def test_plain_text_is_all_fact_and_mere_advice_has_none():
    assert fact_of("It is odd.") == "It is odd."
    assert (advised("", "Tick this."), fact_of(advised("", "Tick this."))) == ("Tick this.", "")
