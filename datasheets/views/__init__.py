"""The pages of projects and tags, a module for each subject."""
