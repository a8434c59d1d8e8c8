"""What does a certificate or a campaign look like, on a page that works offline?"""
