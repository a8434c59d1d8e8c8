"""How is the lower bound raised: by cuts, by parts, or by branching?"""
