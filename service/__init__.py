"""The insides of pcpack that serve. Nothing here is public: import `pcpack`."""
