"""Reading a page in Chromium."""


def text_of(page, selector):
    return "\n".join(page.locator(selector).all_text_contents())
