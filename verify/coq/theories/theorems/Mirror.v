(** The model with its classes in reverse order, and what joins the two sides at the twist class. *)

From CrowKimura Require Export Flux.

Definition reversed {A} N (g : Z -> A) i := g (N - i)%Z.

Definition mirror m := {|
  size := size m;
  fitness := reversed (size m) (fitness m);
  forward := reversed (size m) (backward m);
  backward := reversed (size m) (forward m)
|}.

Lemma reversed_twice {A} N (g : Z -> A) i : reversed N g (N - i) = g i.
Proof. unfold reversed. f_equal. lia. Qed.

Lemma mirror_above m p i : from_above (mirror m) (reversed (size m) p) i = from_below m p (size m - i).
Proof. unfold from_above, from_below. simpl. unfold reversed. rewrite Z.sub_add_distr. now compare_classes. Qed.

Lemma mirror_below m p i : from_below (mirror m) (reversed (size m) p) i = from_above m p (size m - i).
Proof. unfold from_above, from_below. simpl. unfold reversed. rewrite Z.sub_sub_distr. now compare_classes. Qed.

Section Equilibrium.
  Context {m : model} {lambda : R} {p : Z -> R} (Hm : irreducible m) (He : equilibrium m lambda p).
  Local Notation N := (size m).

  Lemma mirror_irreducible : irreducible (mirror m).
  Proof.
    unfold irreducible. simpl. unfold reversed. rewrite Z.sub_0_r, Z.sub_diag. repeat (split; [apply Hm|]).
    intros i Hi. split; [apply (backward_pos Hm) | apply (forward_pos Hm)]; lia.
  Qed.

  Lemma mirror_equilibrium : equilibrium (mirror m) lambda (reversed N p).
  Proof.
    pose proof (size_nonneg Hm) as HN. repeat split.
    - intros i Hi. apply He. simpl in Hi. lia.
    - rewrite total_sum by easy. simpl. unfold reversed. rewrite sum_mirror, Z.sub_0_r, Z.sub_diag.
      now apply (frequency_sum He).
    - intros i Hi. apply row; [easy|]. unfold balanced. rewrite mirror_above, mirror_below.
      simpl in *. unfold reversed. generalize (balance He (N - i) ltac:(lia)). lra.
  Qed.

  (** The last pivot of the elimination from both ends is zero. *)
  Lemma twist_drains k :
    (0 <= k <= N)%Z -> lambda - fitness m k + drain m p k + drain (mirror m) (reversed N p) (N - k) = 0.
  Proof.
    intros Hk. pose proof (frequency_pos He k Hk). unfold drain. rewrite mirror_above. simpl.
    rewrite !reversed_twice. replace (N - (N - k))%Z with k by lia.
    apply Rmult_eq_reg_r with (p k); [|lra]. generalize (balance He k Hk). intros. field_simplify; lra.
  Qed.

  Lemma twist_frequency k : (0 <= k <= N)%Z -> 1 + beyond m p k + beyond (mirror m) (reversed N p) (N - k) = / p k.
  Proof.
    intros Hk. pose proof (frequency_pos He k Hk). unfold beyond. rewrite reversed_twice. simpl. unfold reversed.
    rewrite sum_mirror, Z.sub_diag. replace (N - (N - k + 1))%Z with (k - 1)%Z by lia.
    generalize (frequency_sum He ltac:(lia)). rewrite (sum_around p 0 k) by easy. intros.
    apply Rmult_eq_reg_r with (p k); [|lra]. field_simplify; lra.
  Qed.
End Equilibrium.
