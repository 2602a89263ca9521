import ast

from credit_lib.publish.reflow import comments_above, reflow

CODE = '''def price(coupon: float, yield_to_maturity: float, years: int, face: float) -> float:
    """The present value of a bond's coupons and of its face, at one annual yield.

        P = c a + F v

    Rates are decimals.
    """
    # A comment that is a good deal longer than the sixty columns which the page has for it.
    return coupon * (1 - (1 + yield_to_maturity) ** -years) / yield_to_maturity + face
'''


def test_only_line_breaks_change():
    narrow = reflow([CODE])[CODE]
    assert max(map(len, narrow.splitlines())) <= 60
    before, after = (ast.parse(code).body[0] for code in (CODE, narrow))
    assert ast.dump(before.body[1]) == ast.dump(after.body[1])
    assert ast.get_docstring(before).split() == ast.get_docstring(after).split()
    assert "\n        P = c a + F v\n" in narrow


def test_a_magic_is_left_alone():
    assert reflow(["%timeit  f( )"]) == {"%timeit  f( )": "%timeit  f( )"}


def test_a_comment_that_does_not_fit_goes_above_its_line():
    short, long = "a = 1  # 1 to 9 by 1", "The annual default probability, in basis points"
    code = f'{short}\nchapter.answer("b", None)  # {long}'
    assert comments_above(code) == f'{short}\n# {long}\nchapter.answer("b", None)'
