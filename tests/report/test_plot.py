import matplotlib.pyplot as plt

from credit_lib.report import plot


def test_making_a_picture_leaves_the_figure_as_a_sweep_has_it():
    figure, ax = plot.axes("Across", "Up")
    figure.colorbar(ax.imshow([[1, 2], [3, 4]]))
    before = ax.get_position().bounds, len(figure.get_children())
    assert plot.badged_png(plot.to_draw(figure), "proxy").startswith(b"\x89PNG")
    assert (ax.get_position().bounds, len(figure.get_children())) == before


def test_a_pyplot_figure_is_not_shown_twice():
    figure = plt.figure()
    open_now = plt.get_fignums()
    plot.badged_png(plot.to_draw(figure), "proxy")
    assert (plt.get_fignums(), plt.gcf()) == (open_now, figure)
    plt.close(figure)
